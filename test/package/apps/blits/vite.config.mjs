import blits from '@lightningjs/blits/vite';
import { tizenCheckout } from 'tizen-checkout/vite';

export default { plugins: [blits, tizenCheckout()] };

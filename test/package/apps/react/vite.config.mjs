import legacy from '@vitejs/plugin-legacy';
import react from '@vitejs/plugin-react';
import { tizenCheckout } from 'tizen-checkout/vite';

export default ({ mode }) => ({
  plugins: [
    react(),
    mode === 'legacy' && legacy({ targets: ['chrome 56'] }),
    tizenCheckout({ previewScript: 'stand-ins.js' }),
  ],
});

import react from '@vitejs/plugin-react';
import { tizenCheckout } from 'tizen-checkout/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [react(), tizenCheckout()] });

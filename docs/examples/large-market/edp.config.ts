import { defineConfig } from 'edp-verify/suite';

export default defineConfig({
  impl: 'auction.ts',
  value: 'additive',
  maxBid: 0.05,
  ratio: 2.06,
});

import type { NextConfig } from 'next';

// The security headers are set by lib/server/entry, which also covers the answers that never reach Next.
const config: NextConfig = {
  poweredByHeader: false,
  images: { unoptimized: true },
  devIndicators: false,
  agentRules: false,
  experimental: { agentUpgrade: false },
  // `npm run typecheck` does this, so that a first start doesn't wait for it.
  typescript: { ignoreBuildErrors: true },
  // The development server's request log would show query strings.
  logging: false,
  serverExternalPackages: ['pg-boss'],
  // Left to itself, Next takes the outermost folder with a lockfile for the root.
  turbopack: { root: process.cwd() },
};

export default config;

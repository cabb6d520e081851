packages:
  - apps/*
  - packages/*
  - migrations

# One pinned version of each library for the whole workspace.
catalog:
  '@eslint/js': 10.0.1
  '@mantine/core': 9.9.1
  '@mantine/hooks': 9.9.1
  '@nestjs/common': 12.7.2
  '@nestjs/core': 12.7.0
  '@nestjs/platform-express': 12.6.3
  '@nestjs/swagger': 12.1.3
  '@node-rs/argon2': 2.2.2
  '@tanstack/react-query': 5.108.9
  '@types/express': 5.0.6
  '@types/node': 20.19.43
  '@types/passport': 1.0.17
  '@types/passport-http': 0.3.11
  '@types/pg': 8.23.1
  '@types/pg-copy-streams': 1.2.5
  '@types/react': 19.3.4
  '@types/react-dom': 19.3.0
  '@types/yazl': 3.3.0
  '@vitejs/plugin-react': 6.4.0
  avsc: 5.7.9
  birpc: 4.2.0
  bullmq: 6.9.0
  commander: 14.0.3
  cookie: 1.1.1
  croner: 11.2.0
  dependency-cruiser: 17.4.3
  eslint: 10.17.0
  eslint-plugin-react-hooks: 7.1.1
  express: 5.3.0
  fast-check: 4.11.1
  fastest-levenshtein: 1.0.16
  fzstd: 0.1.1
  globals: 17.15.1
  helmet: 8.3.1
  hyparquet: 1.35.0
  hyparquet-compressors: 1.1.2
  hyparquet-writer: 0.17.0
  ioredis: 6.2.0
  mysql2: 3.27.0
  openapi-fetch: 0.17.0
  openapi-typescript: 7.13.0
  passport: 0.7.0
  passport-http: 0.3.0
  pg: 8.23.1
  pg-copy-streams: 7.0.0
  pino: 10.4.0
  playwright-core: 1.66.1
  prettier: 3.10.3
  react: 19.3.1
  react-dom: 19.3.1
  react-router: 7.18.8
  reflect-metadata: 0.2.2
  rxjs: 7.8.2
  snappy: 7.4.4
  tinyglobby: 0.2.17
  typeorm: 1.1.4
  typescript: 6.0.3
  typescript-eslint: 8.77.0
  vite: 8.4.5
  vitest: 4.1.12
  yaml: 2.9.1
  yazl: 3.3.1
  zod: 4.6.7

# These ship prebuilt binaries or only send analytics; none needs its install script.
ignoredBuiltDependencies:
  - '@nestjs/core'
  - '@scarf/scarf'
  - msgpackr-extract

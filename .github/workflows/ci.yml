name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/dcrs-planner
            ~/.npm
          key: ${{ hashFiles('package-lock.json', '.ci/install-tools', 'scripts/kafka/pom.xml') }}
      - run: bash .ci/run

name: Checks

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
    container:
      image: node:${{ matrix.node }}-bookworm
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  # The job above has a server that only speaks MongoDB's protocol. This one runs all suites, the long ones too, on MongoDB itself.
  mongodb:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: node:22-bookworm
      options: --init --shm-size=1g
    services:
      mongodb:
        image: mongo:7.0.41
        options: --health-cmd "mongosh --quiet --eval 1" --health-interval 5s --health-retries 20
    env:
      TEST_MONGODB_URL: mongodb://mongodb:27017
      TEST_THOROUGH: '1'
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  compose:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    defaults:
      run:
        working-directory: deploy
    steps:
      - uses: actions/checkout@v4
      - run: sh new-env.sh
      - run: docker compose build
      - run: docker compose up --detach
      - run: curl --fail --retry 60 --retry-all-errors --retry-delay 2 http://localhost:8080/
      - name: Upload a photo, since the doctor fails on an empty bucket
        run: |
          export AWS_ACCESS_KEY_ID=upload AWS_SECRET_ACCESS_KEY=$(sed -n 's/^UPLOAD_SECRET_KEY=//p' .env)
          timeout 120 sh -c 'until aws s3 cp ../docs/screenshot.webp s3://photos/Album/ \
            --endpoint-url http://127.0.0.1:8333 --region us-east-1; do sleep 2; done'
      - run: docker compose exec -T gateway vitrine scan
      - name: Run the doctor in every service
        run: for name in gateway catalog access scanner resizer export; do docker compose exec -T $name vitrine doctor; done
      - name: Restart Docker, as a reboot does
        run: |
          sudo systemctl restart docker
          timeout 300 sh -c 'until docker compose exec -T gateway vitrine doctor; do sleep 5; done'
          curl --fail --retry 60 --retry-all-errors --retry-delay 2 http://localhost:8080/
      - if: failure()
        run: docker compose logs

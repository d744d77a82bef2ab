# One campaign on four machines. merge gives the verdict, so a shard fails only for a broken set-up.
on: [push, pull_request]
jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: { index: [1, 2, 3, 4] }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci
      - run: >-
          npx edp-verify check --impl auction.ts --seed ${{ github.run_number }} --runs 8000
          --shard ${{ matrix.index }}/4 --report shard-${{ matrix.index }}.json || test $? -ne 2
      - uses: actions/upload-artifact@v4
        with: { name: "shard-${{ matrix.index }}", path: "shard-*.json" }
  verdict:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci
      - uses: actions/download-artifact@v4
        with: { pattern: "shard-*", merge-multiple: true }
      - run: npx edp-verify merge shard-*.json --html report.html --junit junit.xml
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: |
            report.html
            junit.xml
            counterexamples

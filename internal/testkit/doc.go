// Package testkit serves tests only. It makes seeded signals and scenes, runs a package's tests
// again on an emulated arm64 CPU, and lets a test ask for an outside program or for real data.
//
// Where a program or the data is absent the test is skipped, with the reason. But if the variable
// GVCSR_REQUIRE lists its kind, "programs" or "data", the test fails: .ci/run installs
// what the tests need, so a skip there would hide a check that no longer runs.
package testkit

// Package promises tests this tree's binary against the released one: its
// commands, flags, JSON fields and exit codes, and the files that it stored.
// .ci/checks/promises.sh builds both and runs the tests, which are skipped without them.
package promises

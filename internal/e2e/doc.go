// Package e2e tests the built binary as a user meets it: through a shell, a
// terminal, and servers on loopback that misbehave.
package e2e

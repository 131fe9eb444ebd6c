// Package fieldtest measures the diagnosis on hand-written signers found in
// public code. Each is rebuilt from the standard library alone, with its bugs.
package fieldtest

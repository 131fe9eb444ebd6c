package catalog

import "testing"

// This is all that sign asks of the catalogue.
func BenchmarkOpenAndFind(b *testing.B) {
	dir := b.TempDir()
	for b.Loop() {
		Open(dir).Find("cvm", "DescribeInstances", "").Input().Child("Limit")
	}
}

// Command catalog writes the embedded catalogue from the unpacked npm package
// tencentcloud-sdk-nodejs: names, types and required flags, and none of its
// prose. scripts/catalog.sh fetches the pinned version and runs it.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/tcsig/tcsig/internal/catalog"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "catalog:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return errors.New("usage: catalog PACKAGE_DIR OUTPUT_DIR")
	}
	sources, skipped, err := catalog.ReadSources(args[0])
	if err := errors.Join(append(skipped, err)...); err != nil {
		return err
	}
	return catalog.Write(args[1], sources, false)
}

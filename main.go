// Command tcsig inspects, sends and diagnoses signed Tencent Cloud API requests.
package main

import (
	"os"

	_ "github.com/tcsig/tcsig/internal/base/startup" // for its init
	"github.com/tcsig/tcsig/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

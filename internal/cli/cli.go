// Package cli is tcsig's command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/client"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

// The exit codes.
const (
	exitOK      = 0
	exitRefused = 1
	exitUsage   = 2
	exitNetwork = 3
)

// exitCode ends a command that has already said all there is to say.
type exitCode int

func (e exitCode) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// app is what the commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	keys           credentials.Store
	catalog        func() *catalog.Catalog
	// secrets are kept out of warnings and errors, wherever those got their text.
	secrets []string
}

// Main runs a command line and returns its exit code.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, keys: credentials.FromSystem()}
	a.catalog = sync.OnceValue(func() *catalog.Catalog { return catalog.Open(catalog.CacheDir()) })
	a.secrets = []string{os.Getenv("TENCENTCLOUD_SECRET_KEY"), os.Getenv("TENCENTCLOUD_SECRETKEY")}
	root := a.rootCommand()
	args, err := a.markTCCLIParams(root, args)
	if err == nil {
		root.SetArgs(args)
		err = root.Execute()
	}
	return a.report(err)
}

func (a *app) rootCommand() *cobra.Command {
	root := a.inspectCommand()
	root.Version = version()
	root.SetVersionTemplate("tcsig {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return model.Problemf("%w", err).WithHint("see `" + cmd.CommandPath() + " --help`")
	})
	root.AddCommand(a.demoCommand(), a.openCommand(), a.signCommand(), a.callCommand(), a.verifyCommand(),
		a.serveCommand(), a.historyCommand(), a.catalogCommand(), a.profilesCommand(), a.manCommand(), completionCommand())
	return root
}

// report is the one place that turns an error into a message and an exit code.
func (a *app) report(err error) int {
	if err == nil {
		return exitOK
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	a.say("tcsig: %s", text.Line(err.Error()))
	if hint := model.HintOf(err); hint != "" {
		a.say("hint: %s", hint)
	}
	refusal, refused := errors.AsType[*session.Refusal](err)
	switch _, failed := errors.AsType[*client.Error](err); {
	case failed, refused && refusal.Verdict == reply.Intercepted:
		return exitNetwork
	case refused:
		return exitRefused
	}
	return exitUsage
}

// say writes a line to stderr.
func (a *app) say(format string, args ...any) {
	fmt.Fprintln(a.stderr, text.Safe(redact.ForScreen(a.secrets...).Literals(fmt.Sprintf(format, args...))))
}

func (a *app) warn(message string) { a.say("warning: %s", text.Line(message)) }

// interruptible returns a context that ends on ctrl+c, so that a command can
// still record what happened.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

// choice is a flag that takes one of a few words, in any case.
type choice struct {
	value   *string
	options []string
}

func addChoice(cmd *cobra.Command, value *string, name, usage string, options ...string) {
	cmd.Flags().Var(choice{value, options}, name, usage+": "+strings.Join(options, ", "))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(options, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "string" }

func (c choice) Set(value string) error {
	for _, option := range c.options {
		if strings.EqualFold(option, value) {
			*c.value = option
			return nil
		}
	}
	return fmt.Errorf("use one of %s", strings.Join(c.options, ", "))
}

func formatFlag(cmd *cobra.Command, options ...string) *string {
	format := options[0]
	addChoice(cmd, &format, "format", "output format", options...)
	return &format
}

// argCount accepts between least and most arguments; most < 0 means any number.
func argCount(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return model.Problemf("%s cannot take %s", cmd.CommandPath(), text.Count(len(args), "argument")).WithHint("usage: " + cmd.UseLine())
		}
		return nil
	}
}

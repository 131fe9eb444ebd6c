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
	"time"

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
	root := a.rootCommand(args)
	args, err := a.markTCCLIParams(root, args)
	if err == nil {
		root.SetArgs(args)
		err = root.Execute()
	}
	return a.report(err)
}

// rootCommand builds only the command that args name, if they do: the flags of
// all the others would be a twentieth of a call's time.
func (a *app) rootCommand(args []string) *cobra.Command {
	commands := map[string]func() *cobra.Command{
		"demo": a.demoCommand, "open": a.openCommand, "sign": a.signCommand, "call": a.callCommand, "verify": a.verifyCommand,
		"serve": a.serveCommand, "history": a.historyCommand, "catalog": a.catalogCommand, "profiles": a.profilesCommand,
	}
	root := &cobra.Command{Use: "tcsig"}
	if len(args) > 0 && commands[args[0]] != nil {
		root.AddCommand(commands[args[0]]())
	} else {
		root = a.inspectCommand()
		root.Version = version()
		root.SetVersionTemplate("tcsig {{.Version}}\n")
		root.AddCommand(a.manCommand(), completionCommand())
		for _, build := range commands {
			root.AddCommand(build())
		}
	}
	root.CompletionOptions.DisableDefaultCmd = true
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return model.Problemf("%w", err).WithHint("see `" + cmd.CommandPath() + " --help`")
	})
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
	secrets := append(a.secrets, a.keys.Getenv("TENCENTCLOUD_SECRET_KEY"), a.keys.Getenv("TENCENTCLOUD_SECRETKEY"))
	fmt.Fprintln(a.stderr, text.Safe(redact.ForScreen(secrets...).Literals(fmt.Sprintf(format, args...))))
}

func (a *app) warn(message string) { a.say("warning: %s", text.Line(message)) }

// interruptible returns a context that ends on ctrl+c, so that a command can
// still record what happened. Catching signals takes three threads, which a quick
// call is spared; a signal before then ends the process, and the call is on
// record as one whose outcome is unknown.
func interruptible() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.Background())
	time.AfterFunc(50*time.Millisecond, func() {
		caught, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
		defer stop()
		<-caught.Done()
		cancel()
	})
	return ctx, cancel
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

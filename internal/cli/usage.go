package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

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

func flagError(cmd *cobra.Command, err error) error {
	return model.Problemf("%w", err).WithHint("see `" + cmd.CommandPath() + " --help`")
}

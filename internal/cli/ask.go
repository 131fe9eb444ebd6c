package cli

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

// confirm asks a question, if there is one. Without a terminal the answer is no.
func (a *app) confirm(question string) error {
	if question == "" {
		return nil
	}
	if !isTerminal(a.stdin) {
		return model.Problemf("nothing was done, for there is no terminal to ask on: %s", question).WithHint("pass --yes to go ahead")
	}
	fmt.Fprintf(a.stderr, "%s [y/N] ", text.Line(question))
	var answer string
	_, _ = fmt.Fscanln(a.stdin, &answer) // no answer is a no
	if answer = strings.ToLower(answer); answer != "y" && answer != "yes" {
		return model.Problemf("nothing was done")
	}
	return nil
}

// confirmCall asks the one of a call's questions that the command cares about.
func (a *app) confirmCall(p prepared, question func(session.Caution) string) error {
	caution, err := p.session.Caution(p.Call)
	if err != nil {
		return err
	}
	return a.confirm(question(caution))
}

// askRedacted asks, without echo, for the values that the history did not keep.
// Without a terminal it leaves them, and sending then refuses.
func (a *app) askRedacted(d model.Draft) (model.Draft, error) {
	terminal, ok := a.stdin.(*os.File)
	if !ok || !isTerminal(terminal) {
		return d, nil
	}
	var values []string
	for _, name := range redact.Missing(d) {
		fmt.Fprintf(a.stderr, "%s was not stored. Its value: ", text.Line(name))
		value, err := term.ReadPassword(int(terminal.Fd()))
		fmt.Fprintln(a.stderr)
		if err != nil || len(value) == 0 {
			return d, model.Problemf("no value was given for %s, so nothing was sent", name)
		}
		values = append(values, string(value))
	}
	return redact.Fill(d, values), nil
}

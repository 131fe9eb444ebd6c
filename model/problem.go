package model

import (
	"errors"
	"fmt"
)

// Problem is an error that also says the way out.
type Problem struct {
	Err  error
	Hint string
}

// Problemf returns a Problem whose cause is formatted as by fmt.Errorf.
func Problemf(format string, args ...any) *Problem {
	return &Problem{Err: fmt.Errorf(format, args...)}
}

// WithHint sets the way out and returns p.
func (p *Problem) WithHint(hint string) *Problem {
	p.Hint = hint
	return p
}

func (p *Problem) Error() string { return p.Err.Error() }

// Unwrap returns the cause.
func (p *Problem) Unwrap() error { return p.Err }

// HintOf returns the outermost hint in err's chain, or "".
func HintOf(err error) string {
	for {
		var p *Problem
		if !errors.As(err, &p) {
			return ""
		}
		if p.Hint != "" {
			return p.Hint
		}
		err = p.Err
	}
}

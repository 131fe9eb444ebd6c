package ui

import (
	"time"

	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/model"
)

// Program is a program whose calls are caught while the inspector runs.
type Program struct {
	// Name is its command, as a title.
	Name string
	// Calls is read without pause until it is closed or the inspector ends.
	Calls <-chan Caught
	// Output returns what the program has written so far, and Status one line
	// about how it stands. Both are called often, from the screen's goroutine.
	Output, Status func() string
}

// Caught is one call of a Program.
type Caught struct {
	Time time.Time
	// Exchange has no Response if none came, and then Err may say why.
	model.Exchange
	Err error
	// Report is shown as it is, so it may hold what only a trace could find.
	Report diagnose.Report
}

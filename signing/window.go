package signing

import (
	"fmt"
	"time"
)

// Window is the time in which a signature holds, both ends included.
type Window struct{ Start, End time.Time }

// IsZero reports whether there is no window.
func (w Window) IsZero() bool { return w.End.IsZero() }

// Describe says in plain words how long the signature holds, seen from now.
func (w Window) Describe(now time.Time) string {
	now = now.Truncate(time.Second)
	switch {
	case now.After(w.End):
		return fmt.Sprintf("expired at %s, %s ago", plainTime(w.End), plainSpan(now.Sub(w.End)))
	case now.Before(w.Start):
		return fmt.Sprintf("valid from %s until %s", plainTime(w.Start), plainTime(w.End))
	}
	return fmt.Sprintf("valid until %s, %s from now", plainTime(w.End), plainSpan(w.End.Sub(now)))
}

func plainTime(t time.Time) string { return t.UTC().Format(time.DateTime) + " UTC" }

// plainSpan writes the two largest units of d.
func plainSpan(d time.Duration) string {
	seconds := int64(d / time.Second)
	units := [...]struct {
		size int64
		name string
	}{{86400, "d"}, {3600, "h"}, {60, "min"}, {1, "s"}}
	for i, unit := range units[:len(units)-1] {
		if seconds < unit.size {
			continue
		}
		whole, next := fmt.Sprintf("%d %s", seconds/unit.size, unit.name), units[i+1]
		if rest := seconds % unit.size / next.size; rest > 0 {
			return fmt.Sprintf("%s %d %s", whole, rest, next.name)
		}
		return whole
	}
	return fmt.Sprintf("%d s", seconds)
}

package ui

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

const maxRecent = 20

// flight is a call under way.
type flight struct {
	started time.Time
	cancel  context.CancelFunc
	done    chan struct{}

	// Events gather here, so that a fast stream never waits for the screen.
	mu      sync.Mutex
	events  []byte
	arrived chan struct{}
}

func (a *app) send() {
	if a.flight != nil {
		a.say(paint.Dim, "A call is under way; esc cancels it")
		return
	}
	a.whenReady(true, a.launch)
}

// whenReady gets what a call still lacks, then the user's consent, and then goes ahead.
func (a *app) whenReady(sending bool, proceed func()) {
	again := func() { a.whenReady(sending, proceed) }
	if a.signErr != nil {
		a.fail(a.signErr)
		return
	}
	if a.keyless {
		a.askKeys()
		return
	}
	if missing := redact.Missing(a.work.draft); len(missing) > 0 {
		a.askRedacted(missing, again)
		return
	}
	caution, err := a.Session.Caution(a.call(a.work))
	if err != nil {
		a.fail(err)
		return
	}
	// Copying sends nothing, unless it has to fetch credentials.
	if !a.work.captured || !sending && !a.signed.Provisional {
		caution.Stranger = ""
	}
	if !sending {
		caution.Change = ""
	}
	for _, ask := range [...]string{caution.Stranger, caution.Change} {
		if ask != "" && !a.approved[ask] {
			a.open(&question{title: "Send this call?", text: ask, yes: func() {
				a.approved[ask] = true
				again()
			}})
			return
		}
	}
	proceed()
}

func (a *app) askRedacted(names []string, then func()) {
	f := &form{title: "Values that were not stored", about: "Secrets are not kept on disk. Type them again to go on."}
	for _, name := range names {
		f.entries = append(f.entries, formEntry{label: name, masked: true})
	}
	f.submit = func(values []string) error {
		if i := slices.Index(values, ""); i >= 0 {
			return model.Problemf("%s is empty", names[i])
		}
		a.change("", func(w *work) { w.draft = redact.Fill(w.draft, values) })
		then()
		return nil
	}
	a.open(f)
}

func (a *app) launch() {
	call := a.freshCall()
	ctx, cancel := context.WithCancel(context.Background())
	f := &flight{started: a.now(), cancel: cancel, done: make(chan struct{}), arrived: make(chan struct{}, 1)}
	a.flight = f
	a.response.show(a, session.Result{}, "")
	if a.action != nil {
		a.remember(a.action.Entry())
	}
	var result session.Result
	var panicked any
	go func() {
		defer close(f.done)
		defer func() { panicked = recover() }()
		result = a.Session.Send(ctx, call, f.receive)
	}()
	var await func()
	await = func() {
		a.background(func() finished {
			select {
			case <-f.done:
				if panicked != nil {
					panic(panicked) // here Bubble Tea catches it, and restores the terminal
				}
				return func() { a.land(result) }
			case <-f.arrived:
				return func() {
					a.response.stream(a, f.take())
					await()
				}
			}
		})
	}
	await()
}

func (f *flight) receive(events []byte) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.events = append(f.events, events...)
	select {
	case f.arrived <- struct{}{}:
	default:
	}
}

func (f *flight) take() (events []byte) {
	f.mu.Lock()
	defer f.mu.Unlock()
	events, f.events = f.events, nil
	return events
}

func (a *app) land(result session.Result) {
	a.flight.cancel()
	a.flight = nil
	a.response.show(a, result, "")
	// The legacy API has one code for a wrong clock and for a used Nonce.
	if o := result.Outcome; o.IsExpired() && !o.ServerTime.IsZero() && o.ServerTime.Sub(result.Signed.At).Abs() > time.Minute {
		a.response.skew = o.ServerTime.Sub(result.Signed.At.Truncate(time.Second))
	}
	if v := a.response.viewer; v != nil && result.Response.IsStream() {
		v.Move(toEnd)
	}
	a.resign() // credentials may have been fetched
	if result.RecordErr != nil {
		a.say(paint.Warn, "The call could not be recorded in the history: %v", result.RecordErr)
	}
}

// abandonFlight ends a call under way, and gives it a moment to be recorded.
func (a *app) abandonFlight() {
	if f := a.flight; f != nil {
		f.cancel()
		select {
		case <-f.done:
		case <-time.After(time.Second):
		}
	}
}

func (a *app) correctClock() {
	if a.offset, a.response.skew = a.response.result.Skew, 0; a.offset.Abs() < 5*time.Second {
		a.offset = 0 // it was a pin or an offset, and this machine's clock is right
	}
	a.change("", func(w *work) { w.pinned = time.Time{} })
	a.say(paint.Good, "Signing with the server's clock for this run; ctrl+r sends again")
}

func (a *app) remember(entry catalog.Entry) {
	others := slices.DeleteFunc(slices.Clone(a.recent), func(e catalog.Entry) bool { return e.Label() == entry.Label() })
	a.recent = append([]catalog.Entry{entry}, others[:min(len(others), maxRecent-1)]...)
	a.scheduleSave()
}

package ui

import (
	"fmt"

	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/history"
	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/ui/internal/dialog"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/keymap"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func (a *app) useAction(use event.UseAction) event.Msg {
	a.work.OpenAction(use.Action)
	a.keeper.remember(use.Action)
	return event.Batch{a.loaded(), a.request.FillIn()}
}

func (a *app) openEntry(e history.Entry) event.Msg {
	a.work.OpenEntry(e)
	return event.Batch{a.loaded(), a.useProfileNamed(e.Profile)}
}

func readText(data []byte) event.Msg {
	return tea.Cmd(func() tea.Msg {
		captures, err := capture.Read(data, capture.Options{})
		if err != nil {
			return event.Fail(err)
		}
		return chooseCapture(captures)
	})
}

func chooseCapture(captures []capture.Capture) event.Msg {
	var items []dialog.Item
	for _, n := range capture.Candidates(captures) {
		items = append(items, dialog.Item{Name: fmt.Sprintf("%d  %s", n+1, captures[n].Title()), Run: keymap.Returns(event.OpenCapture{Capture: captures[n]})})
	}
	if len(items) == 1 {
		return items[0].Run
	}
	return dialog.Items("Which request?", items)
}

func (a *app) openCapture(open event.OpenCapture) event.Msg {
	if err := a.work.OpenCapture(open.Capture, open.Options); err != nil {
		return event.Fail(err)
	}
	return event.Batch{a.loaded(), event.StepsPane, a.judge(a.tab)}
}

// judge diagnoses a tab's capture, if it has one, with the keys as they are now.
func (a *app) judge(t *tab) event.Msg {
	f := t.work.Frozen
	if f == nil || f.Capture == nil {
		return nil
	}
	c, opts := *f.Capture, f.Options
	opts.Profiles, opts.Reveal = append([]credentials.Profile{t.work.Profile}, a.config.Profiles()...), a.env.Revealed()
	return event.Background(func() event.Then {
		report := diagnose.Check(c, opts)
		return func() event.Msg {
			if t.work.Frozen == f && opts.Reveal == a.env.Revealed() {
				isFirst := f.Findings == nil
				if f.Report, f.Judged = report, true; isFirst {
					t.steps.ShowFirstFinding()
				}
			}
			return nil
		}
	})
}

func (a *app) signAfresh() event.Msg {
	w, name := a.work, a.work.Frozen.Profile
	w.Frozen = nil
	a.steps.Move(-keymap.ToEnd)
	if name != "" {
		a.handle(a.useProfileNamed(name))
	}
	if w.Resign(); w.SignErr != nil || w.Keyless {
		return nil
	}
	return event.Say(paint.Good, "Signed correctly with profile %s; ctrl+r sends it, y copies it", w.Profile.Name)
}

func (a *app) awaitArrival() event.Msg {
	arrivals := a.config.Gateway.Arrivals
	return event.Background(func() event.Then {
		arrival := <-arrivals
		return func() event.Msg {
			notice := a.arrivals.Add(arrival)
			// The demo's own calls show in the response pane already.
			if a.config.Demo && !arrival.Request.Headers.Has("User-Agent") {
				return a.awaitArrival()
			}
			return event.Batch{notice, a.awaitArrival()}
		}
	})
}

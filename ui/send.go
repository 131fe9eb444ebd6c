package ui

import (
	"cmp"

	"github.com/tcsig/tcsig/ui/internal/accounts"
	"github.com/tcsig/tcsig/ui/internal/consent"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func (a *app) send() event.Msg {
	t := a.tab
	if t.work.Flight != nil {
		return event.Say(paint.Dim, "A call is under way; esc cancels it")
	}
	return consent.WhenReady(t.work, true, func() event.Msg {
		f := t.work.Launch()
		a.keeper.remember(t.work.Action)
		return event.Batch{t.response.Show(), t.follow(f)}
	})
}

func (a *app) togglePin() event.Msg {
	if a.work.TogglePin(); a.work.Pinned.IsZero() {
		return nil
	}
	return event.Say(paint.Accent, "The clock is pinned; edit it under Options, or release it with t")
}

func (a *app) correctClock() event.Msg {
	a.work.CorrectClock()
	return event.Say(paint.Good, "Signing with the server's clock for this run; ctrl+r sends again")
}

func (a *app) toggleReveal() event.Msg {
	said := "Derived keys and tokens are masked"
	if a.env.Reveal = !a.env.Reveal; a.env.Reveal {
		said = "Derived keys and tokens are shown; r masks them again"
	}
	a.work.Resign()
	return event.Batch{a.judge(a.tab), a.response.Rebuild(), event.Notice{Text: said, Style: paint.Accent}}
}

func (a *app) useProfile(use accounts.Use) event.Msg {
	p := use.Profile
	if g := a.config.Gateway; use.Typed && g != nil && !a.config.Demo {
		g.Trust(p)
	}
	a.work.UseProfile(p)
	return event.Batch{a.judge(a.tab), event.Say(paint.Good, "Signing with profile %s (%s)", p.Name, p.Keys)}
}

// useProfileNamed keeps a past call with the account that made it, if that is here.
func (a *app) useProfileNamed(name string) event.Msg {
	if name == a.work.Profile.Name {
		return nil
	}
	for _, p := range a.config.Profiles() {
		if p.Name == name && p.Err == nil {
			return a.useProfile(accounts.Use{Profile: p})
		}
	}
	return event.Say(paint.Warn, "The call was made with profile %s, which is not usable here; using %s", cmp.Or(name, "(none)"), a.work.Profile.Name)
}

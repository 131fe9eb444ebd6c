package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func (a *app) header() paint.Line {
	left := paint.Text(" tcsig ", paint.Brand).Add(" "+a.profile.Name, paint.Plain)
	if a.profile.Err != nil {
		left = paint.Text(" tcsig ", paint.Brand).Add(" no keys", paint.Bad)
	} else {
		left = left.Add(" · "+a.profile.Keys.ShortID(), paint.Dim)
	}
	left = left.Add("  "+string(a.resolved.Scheme), paint.Accent)
	if a.resolved.Scheme != model.CloudBase && a.resolved.Region != "" {
		left = left.Add("  "+a.resolved.Region, paint.Plain)
	}
	at := a.signingTime(a.work)
	clock := paint.Text("clock: ", paint.Dim).Add("live", paint.Good)
	if !a.work.pinned.IsZero() {
		clock = paint.Text("clock: ", paint.Dim).Add("pinned", paint.Warn)
	} else if a.offset != 0 {
		clock = clock.Add(fmt.Sprintf(" %+d s", int64(a.offset.Seconds())), paint.Warn)
	}
	clock = clock.Add(" "+strconv.FormatInt(at.Unix(), 10), paint.Plain)
	if a.width >= 140 {
		clock = clock.Add("  "+at.UTC().Format("15:04:05 UTC")+" · "+at.In(a.now().Location()).Format("15:04:05")+" local", paint.Dim)
		if !a.work.pinned.IsZero() {
			clock = clock.Add(" · "+a.validity(at, a.resolved.Scheme), paint.Warn)
		}
	}
	return paint.Spread(left, clock.Add(" ", paint.Plain), a.width)
}

// validity says how long a signature made at a moment holds.
func (a *app) validity(at time.Time, scheme model.Scheme) string {
	skew := signing.LimitsOf(scheme, "").Skew
	switch age := a.now().Add(a.offset).Truncate(time.Second).Sub(at.Truncate(time.Second)); {
	case age > skew:
		return "expired " + wholeSeconds(age-skew) + " ago"
	case age < -skew:
		return "not valid for another " + wholeSeconds(-skew-age)
	default:
		return "valid for " + wholeSeconds(skew-age)
	}
}

func wholeSeconds(d time.Duration) string {
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%d s", int(d.Seconds()))
	case d%time.Minute == 0 && d < 48*time.Hour:
		return fmt.Sprintf("%d min", int(d.Minutes()))
	}
	return text.Duration(d)
}

func (a *app) statusRows() []paint.Line {
	n := cmp.Or(a.status, a.standingNotice())
	mark := map[paint.Style]string{paint.Good: " ✓ ", paint.Warn: " ! ", paint.Bad: " ✗ "}[n.style]
	mark = cmp.Or(mark, " ")
	rows := paint.Wrap(a.conceal(text.Clip(n.text, 1000)), a.width-paint.Width(mark)-1, n.style)
	if a.dialog() != nil { // a dialog leaves one row clear
		rows = []paint.Line{paint.Text(a.status.text, a.status.style)}
		if a.status.text == "" {
			return rows
		}
	}
	return paint.Indent(paint.Text(mark, n.style), rows[:min(len(rows), maxStatusRows)])
}

// standingNotice is what the status bar says when nothing has just happened.
func (a *app) standingNotice() notice {
	d := a.resolved
	switch {
	case a.frozen != nil:
		return a.frozen.notice
	case a.signErr != nil && (a.zoomed || a.focus == &a.response):
		return notice{explain(a.signErr), paint.Bad}
	case a.signErr != nil:
		return notice{}
	case a.action == nil && session.InCatalog(d.Scheme) && d.Service != "" && d.Action != "":
		return notice{a.Catalog.Explain(d.Service, text.Clip(d.Action, 80), d.Version), paint.Warn}
	case a.editIsUnsigned():
		return notice{a.edited + " is outside the signature, which has not changed", paint.Accent}
	case len(a.issues) > 1:
		return notice{fmt.Sprintf("%s (and %d more)", a.issues[0].Message, len(a.issues)-1), paint.Warn}
	case len(a.issues) == 1:
		return notice{a.issues[0].Message, paint.Warn}
	case len(a.signed.Warnings) > 0:
		return notice{a.signed.Warnings[0], paint.Warn}
	case a.keyless:
		return notice{"No keys to sign with: K types them in for this run, p lists profiles", paint.Warn}
	case len(a.profile.Notes) > 0:
		return notice{a.profile.Notes[0], paint.Warn}
	case a.Demo:
		return notice{"Demo: example keys; calls go to the local gateway at " + a.Gateway.Addr, paint.Dim}
	case a.Gateway != nil:
		return notice{"Listening on " + a.Gateway.URL() + "; a lists the requests that arrive", paint.Dim}
	}
	return notice{}
}

// footer shows the most useful keys that apply now and fit.
func (a *app) footer() paint.Line {
	var hints []paint.Line
	var help paint.Line
	leading := 0
	for _, b := range a.activeBindings() {
		if b.short == "" || b.whyNot(a) != "" {
			continue
		}
		short := b.short
		if a.width < 100 {
			short, _, _ = strings.Cut(short, " ")
		}
		switch hint := paint.Text(" "+cmp.Or(b.shown, b.keys[0]), paint.Accent).Add(" "+short+" ", paint.Dim); {
		case b.short == "help":
			if help == nil {
				help = hint
			}
		case b.forResponse && a.focus == &a.response:
			hints, leading = slices.Insert(hints, leading, hint), leading+1
		default:
			hints = append(hints, hint)
		}
	}
	var line paint.Line
	for _, hint := range hints {
		if line.Width()+hint.Width()+help.Width()-1 > a.width { // the last blank need not fit
			break
		}
		line = paint.Join(line, hint)
	}
	line = paint.Join(line, help)
	if last := len(line) - 1; last >= 0 {
		line[last].Text = strings.TrimSuffix(line[last].Text, " ")
	}
	return line
}

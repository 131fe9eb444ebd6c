package ui

import (
	"context"
	"errors"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/atotto/clipboard"

	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// maxOSC52 is more than most terminals take, and less than would choke one.
const maxOSC52 = 1 << 20

// systemClipboard gives up on a helper program that hangs.
func systemClipboard(content string) error {
	if clipboard.Unsupported {
		return errors.New("no xclip, xsel or wl-copy")
	}
	done := make(chan error, 1)
	go func() { done <- clipboard.WriteAll(content) }()
	select {
	case err := <-done:
		if err != nil {
			return errors.New("its helper failed")
		}
		return nil
	case <-time.After(3 * time.Second):
		return errors.New("its helper did not answer")
	}
}

// copy uses both ways to the clipboard, and says which it can vouch for.
func (a *app) copy(what, content, note string) {
	if a.conceal(content) != content {
		a.say(paint.Bad, "Not copied: your secret key is in %s", what)
		return
	}
	viaTerminal := len(content) <= maxOSC52
	if viaTerminal {
		a.start(tea.SetClipboard(content))
	}
	write := a.clipboard
	a.background(func() finished {
		err := write(content)
		return func() {
			switch {
			case err == nil && viaTerminal:
				a.say(paint.Good, "Copied %s to the system clipboard, and by OSC 52%s", what, note)
			case err == nil:
				a.say(paint.Good, "Copied %s to the system clipboard%s", what, note)
			case viaTerminal:
				a.say(paint.Accent, "Sent %s by OSC 52, which the terminal does not confirm%s. No system clipboard: %v.", what, note, err)
			default:
				a.say(paint.Bad, "Not copied: %s is too much for OSC 52, and there is no system clipboard: %v", text.Size(len(content)), err)
			}
		}
	})
}

// copySigned signs afresh, and copies one form of the result.
func (a *app) copySigned(what string, form func(*session.Signed) string) {
	deliver := func(signed *session.Signed, err error) {
		if err != nil {
			a.fail(err)
			return
		}
		note := ""
		if signed.Signature != "" {
			note = "; signature " + a.validity(signed.At, signed.Scheme)
		}
		a.copy(what, form(signed), note)
	}
	a.whenReady(false, func() {
		call := a.freshCall()
		if !a.signed.Provisional {
			deliver(a.signed, nil)
			return
		}
		a.say(paint.Dim, "Fetching temporary credentials…")
		a.background(func() finished {
			signed, err := a.Session.Sign(context.Background(), call)
			return func() {
				a.resign()
				deliver(signed, err)
			}
		})
	})
}

// copyHeaders copies what carries the signature, which for v1 is not a header.
func (a *app) copyHeaders() {
	switch d := a.resolved; {
	case !d.Scheme.SignsParams():
		a.copySigned("the signed headers", func(s *session.Signed) string { return export.Headers(s.Request.Headers) })
	case d.Method == "GET":
		a.copySigned("the signed URL ("+string(d.Scheme)+" signs no headers)", func(s *session.Signed) string { return s.Request.URL })
	default:
		a.copySigned("the signed form ("+string(d.Scheme)+" signs no headers)", func(s *session.Signed) string { return string(s.Request.Body) })
	}
}

func (a *app) copyStep() {
	steps, _ := a.shownSteps()
	if len(steps) == 0 {
		a.say(paint.Dim, "There is no step to copy")
		return
	}
	step := steps[a.steps.position(steps)]
	switch {
	case a.needsKey(step.ID):
		a.say(paint.Dim, "This step needs your keys")
	case strings.Contains(step.Value, model.Mask):
		a.say(paint.Dim, "This step is masked; r reveals what can be revealed")
	default:
		a.copy("the "+strings.ToLower(step.Title), step.Value, "")
	}
}

func (a *app) copySelection() {
	if a.focus == &a.response && a.response.viewer != nil {
		a.copyValue()
	} else {
		a.copyStep()
	}
}

func (a *app) copyValue() {
	if value := a.response.viewer.Selected(); a.response.masked && strings.Contains(value, model.Mask) {
		a.say(paint.Dim, "That value is masked; r reveals it")
	} else {
		a.copy("the selected value", value, "")
	}
}

func (a *app) openCopyMenu() {
	var options []option
	run := map[string]func(){}
	add := func(name, about string, copy func()) {
		options, run[name] = append(options, option{name, about}), copy
	}
	signed := func(name, what string, form func(model.Request) string) {
		add(name, a.validity(a.signingTime(a.work), a.resolved.Scheme), func() {
			a.copySigned(what, func(s *session.Signed) string { return form(s.Request) })
		})
	}
	if d := a.resolved; !d.Scheme.SignsParams() {
		signed("Signed headers", "the signed headers", func(r model.Request) string { return export.Headers(r.Headers) })
		signed("Authorization", "Authorization", func(r model.Request) string { return r.Headers.Get("Authorization") })
	} else if d.Method == "GET" {
		signed("Signed URL", "the signed URL", func(r model.Request) string { return r.URL })
	}
	signed("curl", "the curl command", export.Curl)
	signed("PowerShell", "the PowerShell command", export.PowerShell)
	signed("Raw HTTP", "the raw request", export.HTTP)
	add("tcsig command", "signs when it is run", func() {
		profile := a.profile.Name
		if a.Demo || profile == "default" || profile == "env" || profile == "typed" {
			profile = ""
		}
		a.copy("the tcsig command", export.Command(a.Session.Diverted(a.resolved), profile), "")
	})
	add("This step", "", a.copyStep)
	if r := &a.response; r.result.Response != nil && r.viewer != nil {
		body, masked := r.result.Response.Body, r.masked
		add("Response", text.Size(len(body)), func() {
			if masked {
				a.say(paint.Dim, "The response has masked secrets; r reveals them, and w saves it")
			} else {
				a.copy("the response", string(body), "")
			}
		})
		add("Selected value", r.viewer.Path(), func() {
			if r.viewer != nil {
				a.copyValue()
			}
		})
	}
	a.choose("Copy", options, func(name string) { run[name]() })
}

package clip

import (
	"context"

	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/consent"
	"github.com/tcsig/tcsig/ui/internal/dialog"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/work"
)

// signed signs afresh, and copies one form of the result.
func signed(w *work.Request, what string, form func(model.Request) string) event.Msg {
	deliver := func(s *session.Signed, err error) event.Msg {
		if err != nil {
			return event.Fail(err)
		}
		c := event.Copy{What: what, Text: form(s.Request)}
		if s.Signature != "" {
			c.Note = "; signature " + w.Validity(s.At)
		}
		return c
	}
	return consent.WhenReady(w, false, func() event.Msg {
		call, via := w.FreshCall(), w.Session
		if !w.Signed.Provisional {
			return deliver(w.Signed, nil)
		}
		return event.Batch{event.Say(paint.Dim, "Fetching temporary credentials…"), event.Background(func() event.Then {
			s, err := via.Sign(context.Background(), call)
			return func() event.Msg {
				w.Resign()
				return deliver(s, err)
			}
		})}
	})
}

func headersOf(r model.Request) string { return export.Headers(r.Headers) }
func urlOf(r model.Request) string     { return r.URL }

// Signature copies what carries the signature, which is not always a header.
func Signature(w *work.Request) event.Msg {
	switch d := w.Resolved; {
	case !d.Scheme.SignsParams():
		return signed(w, "the signed headers", headersOf)
	case d.Method == "GET":
		return signed(w, "the signed URL ("+string(d.Scheme)+" signs no headers)", urlOf)
	default:
		return signed(w, "the signed form ("+string(d.Scheme)+" signs no headers)", func(r model.Request) string { return string(r.Body) })
	}
}

// Menu offers every form of the request, and then the panes' own items.
func Menu(w *work.Request, more ...dialog.Item) event.Msg {
	var items []dialog.Item
	add := func(name, what string, form func(model.Request) string) {
		items = append(items, dialog.Item{Name: name, About: w.Validity(w.SigningTime()), Run: func() event.Msg { return signed(w, what, form) }})
	}
	if d := w.Resolved; !d.Scheme.SignsParams() {
		add("Signed headers", "the signed headers", headersOf)
		add("Authorization", "Authorization", func(r model.Request) string { return r.Headers.Get("Authorization") })
	} else if d.Method == "GET" {
		add("Signed URL", "the signed URL", urlOf)
	}
	add("curl", "the curl command", export.Curl)
	add("PowerShell", "the PowerShell command", export.PowerShell)
	add("Raw HTTP", "the raw request", export.HTTP)
	items = append(items, dialog.Item{Name: "tcsig command", About: "signs when it is run", Run: func() event.Msg {
		profile := w.Profile.Name
		if w.Demo || profile == "default" || profile == "env" || profile == "typed" {
			profile = ""
		}
		return event.Copy{What: "the tcsig command", Text: export.Command(w.Session.Diverted(w.Resolved), profile)}
	}})
	return dialog.Items("Copy", append(items, more...))
}

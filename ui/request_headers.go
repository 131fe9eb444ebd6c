package ui

import (
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// headerFields lists the user's headers first, so that a row keeps its place
// while typing in it replaces a generated one.
func (r *requestPane) headerFields(a *app) (fields []field) {
	own := a.work.draft.Headers
	for i, h := range own {
		f := headerField(a, h, paint.Plain)
		f.get = func(w work) string {
			if h := w.draft.Headers[i]; h != (model.Header{}) {
				return h.Name + ": " + h.Value
			}
			return ""
		}
		f.set = func(w *work, line string) error {
			name, value, _ := strings.Cut(line, ":")
			// The choice to sign it follows the header through a change of name.
			if at := slices.Index(w.draft.SignHeaders, strings.ToLower(w.draft.Headers[i].Name)); at >= 0 {
				w.draft.SignHeaders = slices.Clone(w.draft.SignHeaders)
				if w.draft.SignHeaders[at] = strings.ToLower(name); name == "" {
					w.draft.SignHeaders = slices.Delete(w.draft.SignHeaders, at, at+1)
				}
			}
			w.draft.Headers = slices.Clone(w.draft.Headers)
			w.draft.Headers[i] = model.Header{Name: name, Value: strings.TrimPrefix(value, " ")}
			return nil
		}
		fields = append(fields, f)
	}
	add := func(h model.Header) {
		a.change("That header", func(w *work) { w.draft.Headers = append(slices.Clone(own), h) })
		r.selected = firstTabRow + len(own)
		r.enter(a)
	}
	fields = append(fields, field{shown: paint.Text("  + add a header", paint.Accent), open: func() { add(model.Header{}) }})
	var generated model.Headers
	if a.signErr == nil {
		generated = a.signed.Request.Headers.Without("Authorization")
	}
	// A header that is to be signed but is gone must stay in reach, to be unticked.
	for _, name := range a.work.draft.SignHeaders {
		if !generated.Has(name) {
			generated = generated.With(name, "")
		}
	}
	for _, h := range generated {
		if own.Has(h.Name) {
			continue
		}
		f := headerField(a, h, paint.Dim)
		if f.open = func() { add(h) }; strings.HasPrefix(h.Name, "X-TC-") {
			f.open = func() { a.say(paint.Dim, "%s comes from a field, an option or the profile; change it there", h.Name) }
		}
		fields = append(fields, f)
	}
	return fields
}

func headerField(a *app, h model.Header, style paint.Style) field {
	name := strings.ToLower(h.Name)
	isName := func(other string) bool { return strings.EqualFold(other, name) }
	chosen := slices.ContainsFunc(a.work.draft.SignHeaders, isName)
	signed := chosen || a.signErr == nil && slices.Contains(a.signed.SignedHeaders, name)
	if !a.Reveal {
		h = redact.ForScreen().Headers(model.Headers{h})[0]
	}
	f := field{name: "That header", label: paint.Text("[ ] ", paint.Dim), shown: paint.Text(h.Name, paint.Key).Add(": ", paint.Dim).Add(a.conceal(h.Value), style)}
	if signed {
		f.label = paint.Text("[x] ", paint.Good)
	}
	f.toggle = func() {
		switch {
		case a.resolved.Scheme.SignsParams() && !chosen:
			a.say(paint.Dim, "%s signs parameters, not headers", a.resolved.Scheme)
		case signed && !chosen:
			a.say(paint.Dim, "%s is always signed", h.Name)
		default:
			a.change("", func(w *work) {
				if w.draft.SignHeaders = slices.DeleteFunc(slices.Clone(w.draft.SignHeaders), isName); !chosen {
					w.draft.SignHeaders = append(w.draft.SignHeaders, name)
				}
			})
		}
	}
	return f
}

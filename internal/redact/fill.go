package redact

import (
	"bytes"
	"slices"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// Missing names each place in d that holds the placeholder, in order.
func Missing(d model.Draft) (names []string) {
	visit(d, func(name string) string {
		names = append(names, name)
		return ""
	})
	return names
}

// Fill returns d with values in the places that Missing names, each escaped as
// its place needs.
func Fill(d model.Draft, values []string) model.Draft {
	return visit(d, func(string) string {
		if len(values) == 0 {
			return Placeholder
		}
		value := values[0]
		values = values[1:]
		return value
	})
}

func visit(d model.Draft, supply func(name string) string) model.Draft {
	inText := func(s, place string) string { return string(fill([]byte(s), place, supply)) }
	d.Headers, d.Params = slices.Clone(d.Headers), slices.Clone(d.Params)
	for i, h := range d.Headers {
		d.Headers[i].Value = inText(h.Value, h.Name)
	}
	for i, p := range d.Params {
		d.Params[i].Value = inText(p.Value, p.Name)
	}
	for _, field := range textFields(&d) {
		*field = inText(*field, "a part of the URL")
	}
	d.Body = fill(d.Body, "a value in the body", supply)
	return d
}

func fill(data []byte, place string, supply func(name string) string) []byte {
	if !bytes.Contains(data, []byte(Placeholder)) {
		return data
	}
	spans := map[int]span{}
	for _, s := range findSecrets(data) {
		spans[s.start] = s
	}
	var out []byte
	for done := 0; ; {
		i := bytes.Index(data[done:], []byte(Placeholder))
		if i < 0 {
			return append(out, data[done:]...)
		}
		s, ok := spans[done+i]
		if !ok {
			s.name = place
			if data[0] == '{' {
				s.quoting = 1
			}
		}
		out = append(append(out, data[done:done+i]...), s.escape(supply(s.name), data[0] == '{')...)
		done += i + len(Placeholder)
	}
}

func (s span) escape(value string, inJSON bool) string {
	switch {
	case s.inForm && inJSON:
		s.quoting = 1
	case s.inForm:
		return signing.Escape(value)
	}
	for range s.quoting {
		quoted := jsontree.Quote(value)
		value = quoted[1 : len(quoted)-1]
	}
	return value
}

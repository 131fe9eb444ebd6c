// Package redact takes secrets out of what is stored, and puts them back in
// when the user supplies them again.
package redact

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// Placeholder stands where a secret was. It needs no escaping in JSON or a URL.
const Placeholder = "TCSIG-REDACTED"

const (
	// A shorter value would be found by chance in other text.
	minLiteral = 6
	// Each known value costs a pass over every text.
	maxLiterals = 32
)

// Redactor replaces the values of secret fields. It remembers them, so that a
// value is also found where it turns up again under another name.
type Redactor struct {
	placeholder string
	literals    []string
}

// New returns a Redactor for storage that also hides the given values anywhere.
func New(secrets ...string) *Redactor { return newRedactor(Placeholder, secrets) }

// ForScreen is New with a mask in place of the placeholder.
func ForScreen(secrets ...string) *Redactor { return newRedactor(model.Mask, secrets) }

func newRedactor(placeholder string, secrets []string) *Redactor {
	r := &Redactor{placeholder: placeholder}
	for _, secret := range secrets {
		r.learn(secret)
	}
	return r
}

func (r *Redactor) learn(secret string) {
	if len(secret) < minLiteral || len(r.literals) >= maxLiterals || strings.Contains(r.placeholder, secret) {
		return
	}
	// Canonical headers are lower-cased, and parameters travel encoded.
	for _, form := range [...]string{secret, signing.Escape(secret), strings.ToLower(secret)} {
		if !slices.Contains(r.literals, form) && !strings.Contains(r.placeholder, form) {
			r.literals = append(r.literals, form)
		}
	}
}

// Bytes returns data without its secrets: data itself, if it has none.
func (r *Redactor) Bytes(data []byte) []byte {
	if spans := findSecrets(data); len(spans) > 0 {
		var out []byte
		done := 0
		for _, s := range spans {
			if s.end-s.start <= 4096 {
				r.learn(string(data[s.start:s.end]))
			}
			out = append(append(out, data[done:s.start]...), s.quote+r.placeholder+s.quote...)
			done = s.end
		}
		data = append(out, data[done:]...)
	}
	return r.withoutLiterals(data)
}

// Literals hides only the known values, and takes no field for a secret.
func (r *Redactor) Literals(s string) string { return string(r.withoutLiterals([]byte(s))) }

// ScrubSteps applies Literals to every text of steps, in place.
func (r *Redactor) ScrubSteps(steps []model.Step) []model.Step {
	for i := range steps {
		steps[i].Value = r.Literals(steps[i].Value)
		for _, lines := range [...][]model.Line{steps[i].Inputs, steps[i].Lines} {
			for j, line := range lines {
				lines[j] = model.Line{Text: r.Literals(line.Text), Label: r.Literals(line.Label)}
			}
		}
	}
	return steps
}

func (r *Redactor) withoutLiterals(data []byte) []byte {
	for _, literal := range r.literals {
		data = r.replaceWhole(data, []byte(literal))
	}
	return data
}

// replaceWhole spares a short secret that is only part of a longer word, a
// number or a field's name, which replacing would damage for no gain.
func (r *Redactor) replaceWhole(data, literal []byte) []byte {
	var out []byte
	done := 0
	for from := 0; ; {
		i := bytes.Index(data[from:], literal)
		if i < 0 {
			break
		}
		start := from + i
		from = start + len(literal)
		if len(literal) < 16 && (start > 0 && isWordByte(data[start-1]) || from < len(data) && isWordByte(data[from]) ||
			bytes.HasPrefix(data[from:], []byte(`":`)) || bytes.HasPrefix(data[from:], []byte("="))) {
			continue
		}
		out = append(append(out, data[done:start]...), r.placeholder...)
		done = from
	}
	if done == 0 {
		return data
	}
	return append(out, data[done:]...)
}

func isWordByte(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' }

// String is Bytes for a string.
func (r *Redactor) String(s string) string { return string(r.Bytes([]byte(s))) }

func (r *Redactor) value(name, value string) string {
	if value == "" || !isSecret(name) {
		return r.String(value)
	}
	r.learn(value)
	return r.placeholder
}

// Headers returns a copy of headers without secrets. A signature stays: it is
// no key, and it expires.
func (r *Redactor) Headers(headers model.Headers) model.Headers {
	out := slices.Clone(headers)
	for i, h := range out {
		kind, token, _ := strings.Cut(h.Value, " ")
		switch {
		case !strings.EqualFold(h.Name, "Authorization"):
			out[i].Value = r.value(h.Name, h.Value)
		case strings.EqualFold(kind, "Bearer"):
			out[i].Value = kind + " " + r.value(h.Name, token)
		case h.Value == "SKIP" || strings.Contains(h.Value, "Credential="):
			out[i].Value = r.String(h.Value)
		default:
			out[i].Value = r.value(h.Name, h.Value)
		}
	}
	return out
}

// Request returns a copy of req without secrets.
func (r *Redactor) Request(req model.Request) model.Request {
	req.Headers, req.URL, req.Body = r.Headers(req.Headers), r.String(req.URL), r.Bytes(req.Body)
	return req
}

// Draft returns a copy of d to store: without secrets, and fit for JSON.
func (r *Redactor) Draft(d model.Draft) model.Draft {
	d.Params = slices.Clone(d.Params)
	for i, p := range d.Params {
		d.Params[i].Value = r.value(p.Name, p.Value)
	}
	d.Headers, d.Body = r.Headers(d.Headers), r.Bytes(d.Body)
	for _, field := range textFields(&d) {
		*field = r.String(*field)
	}
	// A JSON string cannot hold invalid UTF-8, so such parameters are stored
	// percent-encoded in the query. They are signed the same either way.
	if slices.ContainsFunc(d.Params, func(p model.Param) bool { return !utf8.ValidString(p.Name + "=" + p.Value) }) {
		d.Query, d.Params = strings.TrimPrefix(d.Query+"&"+signing.EncodeParams(d.Params), "&"), nil
	}
	return d
}

func textFields(d *model.Draft) []*string {
	return []*string{&d.Service, &d.Action, &d.Version, &d.Region, &d.Language, &d.Endpoint, &d.Path, &d.Query}
}

// Steps returns the id and value of each step, without secrets. A plain hash of
// a text that had a secret goes too, since guesses could be tested against it.
func (r *Redactor) Steps(steps []model.Step, bodyHadSecret bool) []model.Step {
	out := make([]model.Step, len(steps))
	for i, step := range steps {
		if step.ID == model.StepPayloadHash && bodyHadSecret {
			r.literals = append(r.literals, step.Value)
		}
		var value strings.Builder
		for _, line := range step.Lines {
			// A v1 line holds one value unencoded, so only the line tells where it ends.
			if name, rest, ok := strings.Cut(line.Text, "="); ok && line.Label == "parameter" && isSecret(name) {
				value.WriteString(name + "=" + r.placeholder + rest[len(strings.TrimRight(rest, "&\n")):])
			} else {
				value.WriteString(r.String(line.Text))
			}
		}
		if len(step.Lines) == 0 {
			value.WriteString(r.String(step.Value))
		}
		out[i] = model.Step{ID: step.ID, Value: value.String()}
		if step.ID == model.StepCanonicalRequest && out[i].Value != step.Value {
			r.literals = append(r.literals, signing.HashHex([]byte(step.Value)))
		}
	}
	return out
}

package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

// The kinds of mistake.
const (
	codeKey           = "key"
	codeDerivation    = "key-derivation"
	codeSecretID      = "secret-id"
	codeToken         = "token"
	codeClock         = "clock"
	codeTimestamp     = "timestamp"
	codeDate          = "date"
	codeService       = "service"
	codeHost          = "host"
	codeMethod        = "method"
	codePath          = "path"
	codeQuery         = "query"
	codeContentType   = "content-type"
	codeHeaders       = "headers"
	codeBody          = "body"
	codeCanonicalForm = "canonical-form"
	codeAuthorization = "authorization"
	codeAlgorithm     = "algorithm"
	codeParamOrder    = "param-order"
	codeParams        = "params"
	codeURLEncoding   = "url-encoding"
	codeSize          = "size"
	codeReplay        = "replay"
	codeUnknown       = "unknown"
)

const (
	severityError   = "error"
	severityWarning = "warning"

	reproduced = "reproduced" // making the mistake gives the captured signature
	observed   = "observed"   // the request itself shows it
	noEvidence = "none"
)

// Finding is one thing that is wrong with a request.
type Finding struct {
	Code     string `json:"code"`
	Severity string `json:"severity"`
	Evidence string `json:"evidence"`
	Message  string `json:"message"`
	Fix      string `json:"fix"`
	// Step is the id of the step where it went wrong.
	Step       string      `json:"step,omitempty"`
	Difference *Difference `json:"difference,omitempty"`

	// inSignature: the signature was checked with this fault in place, so a
	// match proves it. spoils: it can make any signature fail.
	inSignature, spoils bool
}

// IsError tells an error from a warning.
func (f Finding) IsError() bool { return f.Severity == severityError }

// Against names what the Difference holds against the signed text: what was
// sent or, for a rule of the scheme, what is expected.
func (f Finding) Against() string {
	switch f.Code {
	case codeDate, codeService, codeHeaders, codeCanonicalForm, codeParamOrder:
		return "expected"
	}
	return "sent"
}

// Report is the diagnosis of one request.
type Report struct {
	// Valid is nil when there is no key to check the signature with.
	Valid    *bool        `json:"valid"`
	Scheme   model.Scheme `json:"scheme"`
	Findings []Finding    `json:"findings"`
	Steps    []model.Step `json:"steps"`
	// Profile names the key that was used.
	Profile    string      `json:"profile,omitempty"`
	Comparison *Comparison `json:"comparison,omitempty"`
	Notes      []string    `json:"notes,omitempty"`
}

// Errors returns the findings that are errors.
func (r Report) Errors() []Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool { return !f.IsError() })
}

// Short returns the errors on one line, with no text of the signature's steps.
func (r Report) Short() string {
	var parts []string
	for _, f := range r.Errors() {
		parts = append(parts, fmt.Sprintf("[%s] %s; fix: %s", f.Code, f.Message, f.Fix))
	}
	return strings.Join(parts, " ")
}

// Difference is an excerpt of two texts around the bytes in which they differ:
// Before + Signed + After was signed, and Before + Sent + After follows from
// what was sent.
type Difference struct {
	// Offset is that of the first differing byte, from 0.
	Offset int    `json:"offset"`
	Before string `json:"before"`
	Signed string `json:"signed"`
	Sent   string `json:"sent"`
	After  string `json:"after"`
}

func newDifference(signed, sent string, hide *redact.Redactor) *Difference {
	const context, middle = 32, 56
	offset, _ := text.Differ(signed, sent)
	signed, sent = hide.String(signed), hide.String(sent)
	if signed == sent {
		return nil
	}
	prefix, suffix := text.Differ(signed, sent)
	d := &Difference{
		Offset: offset, Before: sent[:prefix], After: text.Clip(sent[len(sent)-suffix:], context/2),
		Signed: text.Clip(signed[prefix:len(signed)-suffix], middle), Sent: text.Clip(sent[prefix:len(sent)-suffix], middle),
	}
	if prefix > context {
		d.Before = "…" + sent[text.RuneStart(sent, prefix-context):prefix]
	}
	return d
}

// marked returns one side of the difference for a terminal, and a line of
// carets that stands under its differing part.
func (d Difference) marked(part string) (line, carets string) {
	before, shown := text.Line(d.Before), text.Visible(part)
	return before + shown + text.Visible(d.After), strings.Repeat(" ", ansi.StringWidth(before)) + strings.Repeat("^", max(1, ansi.StringWidth(shown)))
}

func (d Difference) write(out *strings.Builder, signedLabel, sentLabel string) {
	for _, side := range [...][2]string{{signedLabel, d.Signed}, {sentLabel, d.Sent}} {
		line, carets := d.marked(side[1])
		fmt.Fprintf(out, "    %-8s  %s\n", side[0], line)
		if side[1] != "" {
			fmt.Fprintf(out, "    %-8s  %s\n", "", carets)
		}
	}
}

// Text returns the finding for a terminal.
func (f Finding) Text() string {
	var out strings.Builder
	evidence := map[string]string{reproduced: " (reproduced: this mistake gives the captured signature)", observed: " (observed)"}
	fmt.Fprintf(&out, "%s [%s]%s\n  %s\n", f.Severity, f.Code, evidence[f.Evidence], text.Line(f.Message))
	if f.Difference != nil {
		f.Difference.write(&out, "signed", f.Against())
	}
	fmt.Fprintf(&out, "  fix: %s\n", text.Line(f.Fix))
	return out.String()
}

// Verdict returns the outcome in a few words.
func (r Report) Verdict() string {
	errors := len(r.Errors())
	switch {
	case r.Valid == nil && errors == 0:
		return "not checked: there is no key to check the signature with"
	case r.Valid == nil:
		return "invalid: " + text.Count(errors, "error") + ", and no key to check the signature with"
	case *r.Valid:
		return "valid"
	}
	return "invalid: " + text.Count(errors, "error")
}

// Text returns the report for a terminal, without its steps.
func (r Report) Text() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s (%s", r.Verdict(), r.Scheme)
	if r.Profile != "" {
		out.WriteString(", key of profile " + text.Line(r.Profile))
	}
	out.WriteString(")\n")
	for _, f := range r.Findings {
		out.WriteString("\n" + f.Text())
	}
	if c := r.Comparison; c != nil {
		out.WriteString("\ncompared: " + c.Summary() + "\n")
		if c.Difference != nil {
			c.Difference.write(&out, "yours", "expected")
		}
	}
	for i, note := range r.Notes {
		if i == 0 {
			out.WriteByte('\n')
		}
		out.WriteString("note: " + text.Line(note) + "\n")
	}
	return out.String()
}

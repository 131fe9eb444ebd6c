package diagnose

import (
	"cmp"
	"fmt"
	"slices"
)

// mistake is one entry of the table of known mistakes.
type mistake struct {
	code string
	only family
	// slot is the thing that goes wrong; it cannot go wrong in two ways at once.
	// It defaults to the code.
	slot    string
	affects part
	// step overrides the step that the code implies.
	step string
	fix  string
	// list adds the ways of making the mistake that fit the request.
	list func(s *subject, add *ways)
}

type family int

const (
	anyFamily family = iota
	tc3Family
	v1Family
)

// part is what a mistake changes. The search reuses what it leaves alone.
type part int

const (
	theText part = 1 << iota
	theKey
)

// tier says how hard a variant is tried.
type tier int

const (
	common tier = iota // first, and even when time or size allows no more
	rare               // after those
	alone              // never in a pair
)

// variant is one way of making a mistake.
type variant struct {
	mistake
	tier    tier
	message string
	apply   func(*attempt)
	// rank is its place in the table, the order in which a pair is applied.
	rank int
	// show returns what was signed and what was sent, where the signed texts
	// themselves would not be the clearest thing to show.
	show func() (signed, sent string)
	// replaces picks the observed findings that this one explains better.
	replaces func(Finding) bool
	// tolerated marks what official clients do: a warning, not an error.
	tolerated bool
	// note marks another reading of the capture, which is no mistake at all.
	note string
}

// knownMistakes is the table. Where two variants sign the same text, the earlier
// one is blamed, so the plainer explanation comes first.
func knownMistakes() []mistake {
	return slices.Concat(toleratedReadings(), keyMistakes(), scopeMistakes(), targetMistakes(),
		headerMistakes(), bodyMistakes(), paramMistakes(), formMistakes())
}

func (s *subject) variants() []*variant {
	var w ways
	for _, m := range knownMistakes() {
		if m.only == anyFamily || (m.only == v1Family) == (s.v1 != nil) {
			m.slot, m.affects = cmp.Or(m.slot, m.code), cmp.Or(m.affects, theText)
			w.mistake, w.seen = m, map[string]bool{}
			m.list(s, &w)
		}
	}
	return w.variants
}

// ways collects the variants of each mistake in turn.
type ways struct {
	mistake  mistake
	seen     map[string]bool
	variants []*variant
}

// way adds a variant.
func (w *ways) way(t tier, message string, apply func(*attempt)) *variant {
	v := &variant{mistake: w.mistake, tier: t, message: message, apply: apply, rank: len(w.variants)}
	w.variants = append(w.variants, v)
	return v
}

// isNew reports whether the current mistake has not had this value yet.
func (w *ways) isNew(value string) bool {
	known := w.seen[value]
	w.seen[value] = true
	return !known
}

// field is one input of the signature.
type field struct {
	name string
	// right is the value that follows from the request.
	right string
	set   func(*attempt, string)
}

// values adds a variant for each other value that the field may have been signed with.
func (w *ways) values(t tier, f field, values ...string) (added []*variant) {
	for _, value := range values {
		if value == f.right || !w.isNew(f.name+"="+value) {
			continue
		}
		v := w.way(t, fmt.Sprintf("%s was signed as %s but sent as %s", f.name, quoted(value), quoted(f.right)), func(a *attempt) { f.set(a, value) })
		v.show = func() (string, string) { return value, f.right }
		added = append(added, v)
	}
	return added
}

// explained is values for one value whose message says how it came about.
func (w *ways) explained(t tier, f field, message, value string) {
	for _, v := range w.values(t, f, value) {
		v.message = message
	}
}

func toleratedReadings() []mistake {
	entry := func(code, fix, message string, field func(*subject) field) mistake {
		return mistake{code: code, fix: fix, list: func(s *subject, add *ways) {
			for _, reading := range s.claim.Readings {
				if len(reading.Tolerated) == 1 && reading.Tolerated.Has(code) {
					for _, v := range add.values(common, field(s), reading.Tolerated[0].Value) {
						v.tolerated, v.message, v.show = true, fmt.Sprintf(message, quoted(reading.Tolerated[0].Value)), func() (string, string) { return "", "" }
					}
				}
			}
		}}
	}
	return []mistake{
		entry(codeHost, "sign the Host header as it is sent, port included", "the host was signed as %s, without its port; Tencent's Node client does this too", (*subject).hostField),
		entry(codeContentType, "send a Content-Type in lower case, which every reading agrees on",
			"Content-Type was signed as %s; the documents and Tencent's clients differ on its case and boundary, and the service's rule is unconfirmed", (*subject).contentTypeField),
	}
}

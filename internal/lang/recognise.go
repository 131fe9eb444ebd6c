package lang

import (
	"slices"
	"strings"
)

// These bound the work on one text. Beyond them, the rest stays in English.
const (
	maxText  = 16 << 10
	maxSteps = 20_000
)

// joints are how messages are strung together. A language may translate them.
var joints = [...]string{"; also, ", "; ", "\n"}

// reading is a translation, and how many bytes of the English it accounts for.
type reading struct {
	text   string
	weight int
}

// recogniser finds the reading of a text that accounts for the most of it.
type recogniser struct {
	*book
	candidates []*entry
	read       map[string]reading
	budget     int
}

func (b *book) recognise(english string) reading {
	r := &recogniser{book: b, read: map[string]reading{}, budget: maxSteps}
	if b.entries[english] == nil {
		for _, e := range b.formats {
			if !slices.ContainsFunc(e.english.literals, func(literal string) bool { return !strings.Contains(english, literal) }) {
				r.candidates = append(r.candidates, e)
			}
		}
	}
	return r.best(english)
}

func (r *recogniser) best(text string) reading {
	if e := r.entries[text]; e != nil && len(e.nested) == 0 {
		return reading{r.print(e, nil), e.weight}
	}
	best, known := r.read[text]
	if known {
		return best
	}
	best = reading{text: text}
	r.read[text] = best // a format that is all argument must not loop
	consider := func(other reading) {
		if other.weight > best.weight {
			best = other
		}
	}
	for _, e := range r.candidates {
		e.english.match(text, &r.budget, func(args []string) { consider(r.fill(e, slices.Clone(args))) })
	}
	for _, joint := range joints {
		for at := 0; r.budget > 0; at++ {
			skip := strings.Index(text[at:], joint)
			if skip < 0 {
				break
			}
			at, r.budget = at+skip, r.budget-1
			left, right := r.best(text[:at]), r.best(text[at+len(joint):])
			if left.weight+right.weight > 0 {
				between := r.joint(joint)
				consider(reading{left.text + between.text + right.text, left.weight + between.weight + right.weight})
			}
		}
	}
	r.read[text] = best
	return best
}

func (r *recogniser) joint(joint string) reading {
	if e := r.entries[joint]; e != nil {
		return reading{r.print(e, nil), e.weight - len("; ")} // a bare semicolon is no evidence
	}
	return reading{text: joint}
}

func (r *recogniser) fill(e *entry, args []string) reading {
	weight := e.weight
	for i, isNested := range e.nested {
		if isNested {
			inner := r.best(args[i])
			args[i], weight = inner.text, weight+inner.weight
		}
	}
	return reading{r.print(e, args), weight}
}

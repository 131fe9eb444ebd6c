package diagnose

import (
	"cmp"
	"slices"
)

// The work of a search is bounded in bytes of signed text, so that a huge
// request gets fewer tries and not a longer wait.
const (
	fullBudget  = 160 << 20
	quickBudget = 1 << 20
	// Besides its text, a try costs about this much, and so does each parameter.
	tryCost, paramCost = 256, 32
)

// tried is a variant with what it gives alone, kept for use in pairs.
type tried struct {
	*variant
	toSign []byte
	sign   func([]byte) []byte
}

type searcher struct {
	*subject
	base   attempt
	right  tried // the attempt without any mistake
	budget int
}

// search returns the fewest variants that together give the captured signature.
func (s *subject) search() (culprits []*variant, found bool) {
	if s.signature.hash == nil {
		return nil, false
	}
	r := searcher{subject: s, base: s.faultless(), budget: fullBudget}
	if s.opts.Quick {
		r.budget = quickBudget
	}
	r.right = tried{toSign: []byte(r.base.stringToSign()), sign: r.base.signer(s.signature.hash)}
	if r.matches(r.right) {
		return nil, true
	}
	singles, culprit := r.singles(s.variants())
	if culprit != nil {
		return []*variant{culprit}, true
	}
	if !s.opts.Quick {
		culprits = r.pairs(singles)
	}
	if culprits == nil && (r.budget <= 0 || s.opts.Quick) {
		s.note("not every known mistake was tried, because the request is large or the gateway is busy")
	}
	return culprits, culprits != nil
}

func (r *searcher) matches(t tried) bool {
	r.budget -= len(t.toSign) + tryCost + paramCost*len(r.base.v1.Params)
	return r.signature.matches(t.sign(t.toSign))
}

// singles tries each variant alone, and returns those worth trying in pairs.
func (r *searcher) singles(variants []*variant) (pairable []tried, culprit *variant) {
	slices.SortStableFunc(variants, func(a, b *variant) int { return cmp.Compare(a.tier, b.tier) })
	seen := map[string]bool{string(r.right.toSign): true}
	for _, v := range variants {
		if r.budget <= 0 || r.opts.Quick && v.tier != common {
			break
		}
		a, t := r.base, r.right
		t.variant = v
		if v.apply(&a); v.affects&theText != 0 {
			t.toSign = []byte(a.stringToSign())
		}
		if v.affects&theKey != 0 {
			t.sign = a.signer(r.signature.hash)
		}
		if r.matches(t) {
			return nil, v
		}
		if v.tier == alone || v.affects == theText && seen[string(t.toSign)] || len(t.toSign) > 64<<10 {
			continue
		}
		if pairable = append(pairable, t); v.affects == theText {
			seen[string(t.toSign)] = true
		}
	}
	return pairable, nil
}

// pairs tries the variants two at a time. singles has the common ones
// first, so the likeliest pairs come first too.
func (r *searcher) pairs(singles []tried) []*variant {
	a := new(attempt)
	for j, second := range singles {
		for _, first := range singles[:j] {
			if r.budget <= 0 {
				return nil
			}
			if !worthPairing(first.variant, second.variant) {
				continue
			}
			pair := [2]*variant{first.variant, second.variant}
			if pair[0].rank > pair[1].rank {
				pair[0], pair[1] = pair[1], pair[0]
			}
			// What only one of the two affects is already known.
			t, both := first, first.affects&second.affects
			if second.affects&theText != 0 {
				t.toSign = second.toSign
			}
			if second.affects&theKey != 0 {
				t.sign = second.sign
			}
			if both != 0 {
				*a = r.base
				pair[0].apply(a)
				pair[1].apply(a)
			}
			if both&theText != 0 {
				t.toSign = []byte(a.stringToSign())
			}
			if both&theKey != 0 {
				t.sign = a.signer(r.signature.hash)
			}
			if r.matches(t) {
				return pair[:]
			}
		}
	}
	return nil
}

// worthPairing leaves out the pairs of two rare mistakes that are of one kind or
// need a key chain of their own: those are the least likely and the dearest.
func worthPairing(a, b *variant) bool {
	bothRare := a.tier != common && b.tier != common
	return a.slot != b.slot && (!bothRare || a.code != b.code && a.affects&b.affects&theKey == 0)
}

// blame turns a variant that was reproduced into a finding.
func (s *subject) blame(v *variant) {
	if v.note != "" {
		s.report.Notes = []string{v.note}
		return
	}
	if v.replaces != nil {
		s.report.Findings = slices.DeleteFunc(s.report.Findings, v.replaces)
	}
	f := Finding{Code: v.code, Severity: severityError, Evidence: reproduced, Message: v.message, Fix: v.fix, Step: v.step}
	if v.tolerated {
		f.Severity = severityWarning
	}
	right, wrong := s.faultless(), s.faultless()
	v.apply(&wrong)
	switch {
	case v.show != nil:
		signed, sent := v.show()
		f.Difference = newDifference(signed, sent, s.hide)
	case v.affects&theText == 0 || v.code == codeKey: // no form of a key is ever shown
	case !right.isV1 && wrong.canonical() != right.canonical():
		f.Difference = newDifference(wrong.canonical(), right.canonical(), s.hide)
	default:
		f.Difference = newDifference(wrong.stringToSign(), right.stringToSign(), s.hide)
	}
	s.add(f)
}

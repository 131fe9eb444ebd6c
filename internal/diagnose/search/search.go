package search

import (
	"cmp"
	"slices"

	"github.com/tcsig/tcsig/internal/diagnose/report"
)

// The work of a search is bounded in bytes of signed text, so that a huge
// request gets fewer tries and not a longer wait.
const (
	fullBudget  = 160 << 20
	quickBudget = 1 << 20
	// Besides its text, a try costs about this much.
	tryCost = 256
)

// tried is a variant with what it gives alone, kept for use in pairs.
type tried[In any] struct {
	*Variant[In]
	toSign []byte
	sign   func([]byte) []byte
}

type searcher[In any] struct {
	*Plan[In]
	base     Attempt[In]
	flawless tried[In] // the attempt without any mistake
	budget   int
}

// Run implements [Searcher].
func (p *Plan[In]) Run() bool {
	culprits, found := p.search()
	if !found {
		return false
	}
	for i, f := range p.Report.Findings {
		if f.InSignature {
			p.Report.Findings[i].Evidence = report.Reproduced
		}
	}
	for _, v := range culprits {
		p.blame(v)
	}
	return true
}

// search returns the fewest variants that together give the captured signature.
func (p *Plan[In]) search() (culprits []*Variant[In], found bool) {
	if p.Signature.Hash == nil {
		return nil, false
	}
	r := searcher[In]{Plan: p, base: p.faultless(), budget: fullBudget}
	if p.Opts.Quick {
		r.budget = quickBudget
	}
	r.flawless = tried[In]{toSign: []byte(p.stringToSign(&r.base)), sign: p.signer(&r.base)}
	if r.matches(r.flawless) {
		return nil, true
	}
	singles, culprit := r.singles(p.variants())
	if culprit != nil {
		return []*Variant[In]{culprit}, true
	}
	if !p.Opts.Quick {
		culprits = r.pairs(singles)
	}
	if culprits == nil && (r.budget <= 0 || p.Opts.Quick) {
		p.Note("not every known mistake was tried, because the request is large or the gateway is busy")
	}
	return culprits, culprits != nil
}

func (r *searcher[In]) matches(t tried[In]) bool {
	r.budget -= len(t.toSign) + tryCost + r.Cost
	return r.Signature.Matches(t.sign(t.toSign))
}

// singles tries each variant alone, and returns those worth trying in pairs.
func (r *searcher[In]) singles(variants []*Variant[In]) (pairable []tried[In], culprit *Variant[In]) {
	slices.SortStableFunc(variants, func(a, b *Variant[In]) int { return cmp.Compare(a.Tier, b.Tier) })
	seen := map[string]bool{string(r.flawless.toSign): true}
	for _, v := range variants {
		if r.budget <= 0 || r.Opts.Quick && v.Tier != Common {
			break
		}
		a, t := r.base, r.flawless
		t.Variant = v
		if v.Apply(&a); v.Affects&TheText != 0 {
			t.toSign = []byte(r.stringToSign(&a))
		}
		if v.Affects&TheKey != 0 {
			t.sign = r.signer(&a)
		}
		if r.matches(t) {
			return nil, v
		}
		if v.Tier == Alone || v.Affects == TheText && seen[string(t.toSign)] || len(t.toSign) > 64<<10 {
			continue
		}
		if pairable = append(pairable, t); v.Affects == TheText {
			seen[string(t.toSign)] = true
		}
	}
	return pairable, nil
}

// pairs tries the variants two at a time. singles has the common ones
// first, so the likeliest pairs come first too.
func (r *searcher[In]) pairs(singles []tried[In]) []*Variant[In] {
	a := new(Attempt[In])
	for j, second := range singles {
		for _, first := range singles[:j] {
			if r.budget <= 0 {
				return nil
			}
			if !worthPairing(first.Variant, second.Variant) {
				continue
			}
			pair := [2]*Variant[In]{first.Variant, second.Variant}
			if pair[0].rank > pair[1].rank {
				pair[0], pair[1] = pair[1], pair[0]
			}
			// What only one of the two affects is already known.
			t, both := first, first.Affects&second.Affects
			if second.Affects&TheText != 0 {
				t.toSign = second.toSign
			}
			if second.Affects&TheKey != 0 {
				t.sign = second.sign
			}
			if both != 0 {
				*a = r.base
				pair[0].Apply(a)
				pair[1].Apply(a)
			}
			if both&TheText != 0 {
				t.toSign = []byte(r.stringToSign(a))
			}
			if both&TheKey != 0 {
				t.sign = r.signer(a)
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
func worthPairing[In any](a, b *Variant[In]) bool {
	bothRare := a.Tier != Common && b.Tier != Common
	return a.Slot != b.Slot && (!bothRare || a.Code != b.Code && a.Affects&b.Affects&TheKey == 0)
}

// blame turns a variant that was reproduced into a finding.
func (p *Plan[In]) blame(v *Variant[In]) {
	if v.Note != "" {
		p.Report.Notes = []string{v.Note}
		return
	}
	if v.Replaces != nil {
		p.Report.Findings = slices.DeleteFunc(p.Report.Findings, v.Replaces)
	}
	f := report.Finding{Code: v.Code, Severity: report.SeverityError, Evidence: report.Reproduced, Message: v.Message, Fix: v.Fix, Step: v.Step}
	if v.Tolerated {
		f.Severity = report.SeverityWarning
	}
	right, wrong := p.faultless(), p.faultless()
	v.Apply(&wrong)
	switch {
	case v.Show != nil:
		signed, sent := v.Show()
		f.Difference = report.NewDifference(signed, sent, p.Hide)
	case v.Affects&TheText == 0 || v.Code == report.CodeKey: // no form of a key is ever shown
	case p.canonical(&wrong) != p.canonical(&right):
		f.Difference = report.NewDifference(p.canonical(&wrong), p.canonical(&right), p.Hide)
	default:
		f.Difference = report.NewDifference(p.stringToSign(&wrong), p.stringToSign(&right), p.Hide)
	}
	p.Add(f)
}

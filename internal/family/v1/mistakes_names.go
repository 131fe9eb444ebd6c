package v1

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose/kinds"
	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func (s *subject) wrongParamSets(add *ways) {
	for i, p := range s.in.Params {
		t := search.Rare
		switch {
		case p.Name == "SignatureMethod" || p.Name == "Token" || p.Name == "Region" || p.Name == "Version":
			t = search.Common
		case i >= kinds.MaxEach && !isCommonParam(p.Name) || !add.IsNew(p.Name):
			continue
		}
		add.Way(t, report.Quoted(p.Name)+" was sent but left out of the signed text", without(func(other model.Param) bool { return other.Name == p.Name }))
	}
	add.Way(search.Common, "parameters with an empty value were sent but left out of the signed text", without(func(p model.Param) bool { return p.Value == "" }))
	add.Way(search.Common, "only the common parameters were signed, not the action's own", without(func(p model.Param) bool { return !isCommonParam(p.Name) }))
	add.Way(search.Rare, "only the action's own parameters were signed, not the common ones", without(func(p model.Param) bool { return isCommonParam(p.Name) }))
	add.Way(search.Rare, "nested parameters were sent but left out of the signed text", without(func(p model.Param) bool { return strings.Contains(p.Name, ".") }))
	extra := func(t search.Tier, name, value string) *search.Variant[input] {
		return add.Way(t, report.Quoted(name)+" was signed but not sent", func(a *attempt) {
			a.In.Params = kinds.SortedByName(append(slices.Clone(a.In.Params), model.Param{Name: name, Value: value}))
		})
	}
	for _, p := range signing.DecodeParams("Signature&SignatureMethod=HmacSHA256&SignatureMethod=HmacSHA1&Region&Token&Region=ap-guangzhou&" +
		"Version=2017-03-12&Language=zh-CN&Language=en-US&Token=None&Token=undefined&Token=null&Region=None&Region=undefined&Region=null") {
		if !slices.ContainsFunc(s.in.Params, func(sent model.Param) bool { return sent.Name == p.Name }) {
			extra(search.Rare, p.Name, p.Value)
		}
	}
	if token := cmp.Or(s.Profile.Keys.Token, s.Req.Headers.Get("X-TC-Token")); token != "" && s.Claim.Token == "" {
		extra(search.Rare, "Token", token).Code = report.CodeToken
	}
	extra(search.Alone, "SecretKey", s.Profile.Keys.SecretKey).Show = func() (string, string) { return "", "" }
}

func (s *subject) wrongNames(add *ways) {
	rename := func(t search.Tier, message string, change func(string) string) {
		apply := func(a *attempt) {
			a.In.Params = slices.Clone(a.In.Params)
			for i, p := range a.In.Params {
				a.In.Params[i].Name = change(p.Name)
			}
		}
		add.Way(t, message, func(a *attempt) {
			apply(a)
			a.In.Params = kinds.SortedByName(a.In.Params)
		})
		add.Way(search.Rare, message, apply) // renamed after sorting
	}
	if s.Claim.Scheme == model.Legacy {
		sent := s.wireNames()
		rename(search.Common, "a name was signed with its _, which the legacy API turns into a dot", func(name string) string { return cmp.Or(sent[name], name) })
	} else {
		rename(search.Common, "_ in a name was signed as a dot, which only the legacy API does", func(name string) string { return strings.ReplaceAll(name, "_", ".") })
	}
	rename(search.Rare, "dots in names were signed as _", func(name string) string { return strings.ReplaceAll(name, ".", "_") })
	rename(search.Rare, "dots in names were signed as _", func(name string) string {
		if strings.ContainsAny(name, "0123456789") { // a list's dots were written as dots
			return name
		}
		return strings.ReplaceAll(name, ".", "_")
	})
	rename(search.Rare, "nested names were signed with dots but sent with brackets, as PHP writes them", strings.NewReplacer("][", ".", "[", ".", "]", "").Replace)
	rename(search.Rare, "the names were signed in lower case", strings.ToLower)
	rename(search.Rare, "SecretId was signed in another spelling", func(name string) string { return strings.Replace(name, "SecretId", "SecretID", 1) })
	rename(search.Rare, "nested names were signed with brackets, as PHP writes them", func(name string) string {
		if first, rest, nested := strings.Cut(name, "."); nested {
			return first + "[" + strings.ReplaceAll(rest, ".", "][") + "]"
		}
		return name
	})
}

// wireNames maps each signed name to its spelling in the request.
func (s *subject) wireNames() map[string]string {
	names := make(map[string]string, len(s.wire))
	for _, p := range s.wire {
		names[s.signedName(p.Name)] = signing.Unescape(p.Name)
	}
	return names
}

func (s *subject) wrongOrders(add *ways) {
	by := func(t search.Tier, message string, compare func(a, b model.Param) int) {
		add.Way(t, message, func(a *attempt) {
			a.In.order = func(params []model.Param) []model.Param { return kinds.SortedParams(params, compare) }
		})
	}
	last := func(t search.Tier, message string, isLast func(name string) bool) {
		rank := map[bool]int{true: 1}
		by(t, message, func(a, b model.Param) int { return rank[isLast(a.Name)] - rank[isLast(b.Name)] })
	}
	position := make(map[string]int, len(s.wire))
	for i, p := range s.wire {
		position[s.signedName(p.Name)] = i
	}
	by(search.Common, "the parameters were signed in the order in which they are sent, not sorted", func(a, b model.Param) int { return position[a.Name] - position[b.Name] })
	by(search.Common, "the names were sorted with their digits as numbers", func(a, b model.Param) int { return kinds.CompareNaturally(a.Name, b.Name) })
	by(search.Common, "the names were sorted without regard to case", func(a, b model.Param) int { return kinds.CompareFolded(a.Name, b.Name) })
	by(search.Common, "whole name=value pairs were sorted, not the names", func(a, b model.Param) int { return strings.Compare(a.Name+"=", b.Name+"=") })
	by(search.Rare, "the names were sorted in reverse", func(a, b model.Param) int { return strings.Compare(b.Name, a.Name) })
	by(search.Rare, "the parameters were sorted by value", func(a, b model.Param) int { return strings.Compare(a.Value, b.Value) })
	by(search.Alone, "the names were sorted naturally and without regard to case", func(a, b model.Param) int {
		return kinds.CompareNaturally(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	bare := strings.NewReplacer(".", "", "_", "", "-", "")
	by(search.Alone, "the names were sorted by a locale's rules, which pass over punctuation", func(a, b model.Param) int {
		return kinds.CompareFolded(bare.Replace(a.Name), bare.Replace(b.Name))
	})
	if sent := s.wireNames(); s.Claim.Scheme == model.Legacy {
		by(search.Rare, "the names were sorted before _ was turned into a dot", func(a, b model.Param) int { return strings.Compare(sent[a.Name], sent[b.Name]) })
	}
	last(search.Rare, "the action's parameters were put after the common ones, as in the documents' unsorted list", func(name string) bool { return !isCommonParam(name) })
	last(search.Rare, "the common parameters were put after the action's own", isCommonParam)
	for _, p := range s.in.Params[:min(len(s.in.Params), kinds.MaxEach)] {
		last(search.Alone, report.Quoted(p.Name)+" was added after sorting", func(name string) bool { return name == p.Name })
	}
}

package diagnose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func paramMistakes() []mistake {
	return []mistake{
		{code: codeURLEncoding, only: v1Family, slot: "values", list: wrongWireEncodings, fix: fixEncodeOnce},
		{code: codeParams, only: v1Family, slot: "values", list: wrongValues, fix: "sign each value as plain UTF-8 text, and URL-encode it only for sending"},
		{code: codeParams, only: v1Family, slot: "presence", list: wrongParamSets, fix: "sign exactly the parameters that are sent, all but Signature"},
		{code: codeParams, only: v1Family, slot: "names", list: wrongNames, fix: "sign each name as it is sent; only the legacy API turns _ into a dot, and only in names"},
		{code: codeParamOrder, only: v1Family, list: wrongOrders, fix: "sort all the names by byte, as strcmp does: capitals first, and Ids.12 before Ids.2"},
	}
}

func setParam(name string) func(*attempt, string) {
	return func(a *attempt, value string) {
		a.v1.Params = slices.Clone(a.v1.Params)
		for i := range a.v1.Params {
			if a.v1.Params[i].Name == name {
				a.v1.Params[i].Value = value
			}
		}
	}
}

func eachValue(change func(string) string) func(*attempt) {
	return func(a *attempt) {
		a.v1.Params = slices.Clone(a.v1.Params)
		for i, p := range a.v1.Params {
			a.v1.Params[i].Value = change(p.Value)
		}
	}
}

// signedName returns the name under which the service signs a parameter as sent.
func (s *subject) signedName(wire string) string {
	name := signing.Unescape(wire)
	if s.claim.Scheme == model.Legacy {
		return strings.ReplaceAll(name, "_", ".")
	}
	return name
}

// fromWire reads the values anew from the text that was sent.
func (s *subject) fromWire(decode func(string) string) func(*attempt) {
	return func(a *attempt) {
		params := make([]model.Param, len(s.wire))
		for i, p := range s.wire {
			params[i] = model.Param{Name: s.signedName(p.Name), Value: decode(p.Value)}
			if at := slices.IndexFunc(a.v1.Params, func(q model.Param) bool { return q.Name == "Timestamp" }); p.Name == "Timestamp" && at >= 0 {
				params[i] = a.v1.Params[at] // it may have its own mistake already
			}
		}
		a.v1.Params = sortedByName(params)
	}
}

func wrongWireEncodings(s *subject, add *ways) {
	if len(s.wire) > 2000 {
		return
	}
	keepPlus := func(raw string) string { return signing.Unescape(strings.ReplaceAll(raw, "+", "%2B")) }
	add.way(common, "a value was sent URL-encoded twice", eachValue(signing.Unescape))
	add.way(rare, "a value was sent URL-encoded twice", eachValue(keepPlus))
	add.way(common, "a + in a value was sent without URL encoding, so the service reads it as a space", s.fromWire(keepPlus))
	for i, first := range s.wire[:min(len(s.wire), maxEach)] {
		if !isCommonParam(first.Name) {
			splitValues(s, add, first, s.wire[i+1:min(len(s.wire), i+4)], keepPlus)
		}
	}
}

// splitValues guesses that the parameters after first are the rest of its value.
func splitValues(s *subject, add *ways, first model.Param, after []model.Param, decode func(string) string) {
	value := first.Value
	for n, tail := range after {
		if isCommonParam(tail.Name) {
			return
		}
		value += "&" + tail.Name + "=" + tail.Value
		for _, signed := range [...]string{decode(value), decode(strings.TrimSuffix(value, "=")), signing.Unescape(value)} {
			if !add.isNew(first.Name + "=" + signed) {
				continue
			}
			t := rare
			if n > 0 && !strings.Contains(first.Value, "=") { // only a URL is likely to hold several
				t = alone
			}
			add.way(t, "the value of "+quoted(first.Name)+" has an & that was sent unencoded, so the service reads more parameters", func(a *attempt) {
				without(func(p model.Param) bool {
					return slices.ContainsFunc(after[:n+1], func(piece model.Param) bool { return p.Name == s.signedName(piece.Name) })
				})(a)
				setParam(s.signedName(first.Name))(a, signed)
			})
		}
	}
}

func wrongValues(s *subject, add *ways) {
	for i, e := range urlEncoders {
		add.way(tier(min(i/2, 1)), "the values were URL-encoded before signing, by "+e.name, eachValue(e.encode))
	}
	if len(s.wire) <= 2000 {
		add.way(rare, "the values were signed as they stand in the URL, still encoded", s.fromWire(func(raw string) string { return raw }))
	}
	for i, c := range charsets(s.v1.RequestString()) {
		add.way(tier(min(i, 1)), "the values were signed "+c.how, eachValue(c.convert))
	}
	add.way(rare, `the values were signed with \u escapes`, eachValue(func(value string) string {
		if isASCII(value) {
			return value
		}
		return strings.Trim(string(asciiText.respeller()(nil, []byte(`"`+value+`"`))), `"`)
	}))
	swap := func(message string, meanings map[string]string) {
		add.way(rare, message, eachValue(func(value string) string {
			if other, ok := meanings[value]; ok {
				return other
			}
			return value
		}))
	}
	swap("a boolean was signed in another letter case than it was sent in", map[string]string{"true": "True", "false": "False", "True": "true", "False": "false"})
	swap("a boolean was signed as PHP prints it", map[string]string{"true": "1", "false": ""})
	swap("a boolean was signed as a digit", map[string]string{"true": "1", "false": "0"})
	for _, word := range [...]string{"None", "null", "undefined"} {
		swap("an empty value was signed as "+quoted(word), map[string]string{"": word})
	}
	add.way(rare, "the values were signed trimmed, but sent with blanks around them", eachValue(strings.TrimSpace))
	add.way(rare, "the values were signed in lower case", eachValue(strings.ToLower))
	add.way(rare, "spaces in values were signed as +", eachValue(func(value string) string { return strings.ReplaceAll(value, " ", "+") }))
	add.way(rare, "spaces in values were signed as %20", eachValue(func(value string) string { return strings.ReplaceAll(value, " ", "%20") }))
	add.way(rare, "_ was turned into a dot in values, not only in names", eachValue(func(value string) string { return strings.ReplaceAll(value, "_", ".") }))
	add.values(alone, field{"the Nonce", s.claim.Nonce, setParam("Nonce")}, "11886")
}

func isCommonParam(name string) bool {
	switch name {
	case "Action", "Version", "Region", "Language", "Nonce", "Timestamp", "SecretId", "SignatureMethod", "Token", "RequestClient":
		return true
	}
	return false
}

func without(drop func(model.Param) bool) func(*attempt) {
	return func(a *attempt) { a.v1.Params = slices.DeleteFunc(slices.Clone(a.v1.Params), drop) }
}

func wrongParamSets(s *subject, add *ways) {
	for i, p := range s.v1.Params {
		t := rare
		switch {
		case p.Name == "SignatureMethod" || p.Name == "Token" || p.Name == "Region" || p.Name == "Version":
			t = common
		case i >= maxEach && !isCommonParam(p.Name) || !add.isNew(p.Name):
			continue
		}
		add.way(t, quoted(p.Name)+" was sent but left out of the signed text", without(func(other model.Param) bool { return other.Name == p.Name }))
	}
	add.way(common, "parameters with an empty value were sent but left out of the signed text", without(func(p model.Param) bool { return p.Value == "" }))
	add.way(common, "only the common parameters were signed, not the action's own", without(func(p model.Param) bool { return !isCommonParam(p.Name) }))
	add.way(rare, "only the action's own parameters were signed, not the common ones", without(func(p model.Param) bool { return isCommonParam(p.Name) }))
	add.way(rare, "nested parameters were sent but left out of the signed text", without(func(p model.Param) bool { return strings.Contains(p.Name, ".") }))
	extra := func(t tier, name, value string) *variant {
		return add.way(t, quoted(name)+" was signed but not sent", func(a *attempt) {
			a.v1.Params = sortedByName(append(slices.Clone(a.v1.Params), model.Param{Name: name, Value: value}))
		})
	}
	for _, p := range signing.DecodeParams("Signature&SignatureMethod=HmacSHA256&SignatureMethod=HmacSHA1&Region&Token&Region=ap-guangzhou&" +
		"Version=2017-03-12&Language=zh-CN&Language=en-US&Token=None&Token=undefined&Token=null&Region=None&Region=undefined&Region=null") {
		if !slices.ContainsFunc(s.v1.Params, func(sent model.Param) bool { return sent.Name == p.Name }) {
			extra(rare, p.Name, p.Value)
		}
	}
	if token := cmp.Or(s.profile.Keys.Token, s.req.Headers.Get("X-TC-Token")); token != "" && s.claim.Token == "" {
		extra(rare, "Token", token).code = codeToken
	}
	extra(alone, "SecretKey", s.profile.Keys.SecretKey).show = func() (string, string) { return "", "" }
}

func wrongNames(s *subject, add *ways) {
	rename := func(t tier, message string, change func(string) string) {
		apply := func(a *attempt) {
			a.v1.Params = slices.Clone(a.v1.Params)
			for i, p := range a.v1.Params {
				a.v1.Params[i].Name = change(p.Name)
			}
		}
		add.way(t, message, func(a *attempt) {
			apply(a)
			a.v1.Params = sortedByName(a.v1.Params)
		})
		add.way(rare, message, apply) // renamed after sorting
	}
	if s.claim.Scheme == model.Legacy {
		sent := s.wireNames()
		rename(common, "a name was signed with its _, which the legacy API turns into a dot", func(name string) string { return cmp.Or(sent[name], name) })
	} else {
		rename(common, "_ in a name was signed as a dot, which only the legacy API does", func(name string) string { return strings.ReplaceAll(name, "_", ".") })
	}
	rename(rare, "dots in names were signed as _", func(name string) string { return strings.ReplaceAll(name, ".", "_") })
	rename(rare, "dots in names were signed as _", func(name string) string {
		if strings.ContainsAny(name, "0123456789") { // a list's dots were written as dots
			return name
		}
		return strings.ReplaceAll(name, ".", "_")
	})
	rename(rare, "nested names were signed with dots but sent with brackets, as PHP writes them", strings.NewReplacer("][", ".", "[", ".", "]", "").Replace)
	rename(rare, "the names were signed in lower case", strings.ToLower)
	rename(rare, "SecretId was signed in another spelling", func(name string) string { return strings.Replace(name, "SecretId", "SecretID", 1) })
	rename(rare, "nested names were signed with brackets, as PHP writes them", func(name string) string {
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

func wrongOrders(s *subject, add *ways) {
	by := func(t tier, message string, compare func(a, b model.Param) int) {
		add.way(t, message, func(a *attempt) {
			a.order = func(params []model.Param) []model.Param { return sortedParams(params, compare) }
		})
	}
	last := func(t tier, message string, isLast func(name string) bool) {
		rank := map[bool]int{true: 1}
		by(t, message, func(a, b model.Param) int { return rank[isLast(a.Name)] - rank[isLast(b.Name)] })
	}
	position := make(map[string]int, len(s.wire))
	for i, p := range s.wire {
		position[s.signedName(p.Name)] = i
	}
	by(common, "the parameters were signed in the order in which they are sent, not sorted", func(a, b model.Param) int { return position[a.Name] - position[b.Name] })
	by(common, "the names were sorted with their digits as numbers", func(a, b model.Param) int { return compareNaturally(a.Name, b.Name) })
	by(common, "the names were sorted without regard to case", func(a, b model.Param) int { return compareFolded(a.Name, b.Name) })
	by(common, "whole name=value pairs were sorted, not the names", func(a, b model.Param) int { return strings.Compare(a.Name+"=", b.Name+"=") })
	by(rare, "the names were sorted in reverse", func(a, b model.Param) int { return strings.Compare(b.Name, a.Name) })
	by(rare, "the parameters were sorted by value", func(a, b model.Param) int { return strings.Compare(a.Value, b.Value) })
	by(alone, "the names were sorted naturally and without regard to case", func(a, b model.Param) int {
		return compareNaturally(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	bare := strings.NewReplacer(".", "", "_", "", "-", "")
	by(alone, "the names were sorted by a locale's rules, which pass over punctuation", func(a, b model.Param) int {
		return compareFolded(bare.Replace(a.Name), bare.Replace(b.Name))
	})
	if sent := s.wireNames(); s.claim.Scheme == model.Legacy {
		by(rare, "the names were sorted before _ was turned into a dot", func(a, b model.Param) int { return strings.Compare(sent[a.Name], sent[b.Name]) })
	}
	last(rare, "the action's parameters were put after the common ones, as in the documents' unsorted list", func(name string) bool { return !isCommonParam(name) })
	last(rare, "the common parameters were put after the action's own", isCommonParam)
	for _, p := range s.v1.Params[:min(len(s.v1.Params), maxEach)] {
		last(alone, quoted(p.Name)+" was added after sorting", func(name string) bool { return name == p.Name })
	}
}

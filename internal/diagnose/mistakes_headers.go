package diagnose

import (
	"net/http"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/model"
)

func headerMistakes() []mistake {
	const fixForm = "write each canonical header as name:value in lower case, trimmed, with no space after the colon, sorted by name"
	return []mistake{
		{code: codeContentType, only: tc3Family, list: wrongContentTypes,
			fix: "sign the value that your HTTP library really sends; many add a charset or set a type of their own"},
		{code: codeHeaders, only: tc3Family, slot: "header values", list: wrongHeaderValues, fix: fixForm},
		{code: codeHeaders, only: tc3Family, slot: "header set", list: wrongHeaderSets,
			fix: "sign exactly the headers that SignedHeaders lists, and list the same in the canonical request"},
		{code: codeHeaders, only: tc3Family, slot: "header order", list: wrongHeaderOrders, fix: fixForm},
		{code: codeHeaders, only: tc3Family, slot: "header spelling", list: wrongHeaderSpellings, fix: fixForm},
	}
}

func (s *subject) headerField(label, name string) field {
	return field{label, s.tc3.Headers.Get(name), func(a *attempt, value string) {
		if a.tc3.Headers.Has(name) {
			a.tc3.Headers = a.tc3.Headers.With(name, value)
		}
	}}
}

func (s *subject) contentTypeField() field { return s.headerField("Content-Type", "content-type") }

func wrongContentTypes(s *subject, add *ways) {
	const json, form = "application/json", "application/x-www-form-urlencoded"
	f, media := s.contentTypeField(), s.req.Headers.MediaType()
	added := add.values(common, f, json, json+"; charset=utf-8", form, media, json+";charset=utf-8")
	for _, base := range [...]string{json, media, form} {
		for _, charset := range [...]string{"; charset=utf-8", ";charset=utf-8", "; charset=UTF-8", ";charset=UTF-8"} {
			added = append(added, add.values(rare, f, base+charset)...)
		}
	}
	added = append(added, add.values(rare, f, "", "text/plain", "multipart/form-data", "application/octet-stream")...)
	added = append(added, add.values(alone, f, json+";", json+"; charset=utf8", json+";charset=utf8", json+"; charset=utf-8;", json+"; charset=gbk",
		json+"; utf-8", json+"; charset=iso-8859-1", "text/plain; charset=utf-8", "text/plain;charset=utf-8", "text/json", "undefined", "none", "null",
		strings.ReplaceAll(f.right, `"`, ""), strings.ReplaceAll(f.right, " ", ""))...)
	for _, v := range added {
		signed, _ := v.show()
		if sent := s.req.Headers.Get("Content-Type"); sent != "" { // quoted with its capitals
			v.message, v.show = "Content-Type was signed as "+quoted(signed)+" but sent as "+quoted(sent), func() (string, string) { return signed, sent }
			continue
		}
		v.message = "Content-Type was signed as " + quoted(signed) + " but not sent; some HTTP libraries drop it when there is no body"
		v.replaces = func(f Finding) bool { return f.Message == notSent("content-type") }
	}
}

// asSent returns a signed header's value before lower-casing.
func (s *subject) asSent(h model.Header) string {
	if h.Name == "host" || h.Name == "content-type" { // these have mistakes of their own
		return h.Value
	}
	return s.req.Headers.Get(h.Name)
}

func eachHeader(change func(model.Header) model.Header) func(*attempt) {
	return func(a *attempt) {
		headers := make(model.Headers, len(a.tc3.Headers))
		for i, h := range a.tc3.Headers {
			headers[i] = change(h)
		}
		a.tc3.Headers = headers
	}
}

func wrongHeaderValues(s *subject, add *ways) {
	add.way(common, "header values were signed as they are sent, not in lower case", eachHeader(func(h model.Header) model.Header {
		return model.Header{Name: h.Name, Value: s.asSent(h)}
	}))
	for _, h := range s.tc3.Headers[:min(len(s.tc3.Headers), 8)] {
		f := s.headerField("the header "+h.Name, h.Name)
		if h.Name == "x-tc-token" {
			add.way(rare, "the token was signed as it is sent, not in lower case", func(a *attempt) { f.set(a, s.asSent(h)) })
			continue
		}
		add.explained(rare, f, "the value of "+h.Name+" was signed as it is sent, not in lower case", s.asSent(h))
		add.explained(rare, f, "the value of "+h.Name+" was signed with a blank after it", h.Value+" ")
		add.explained(alone, f, "the value of "+h.Name+" was signed with a blank before it", " "+h.Value)
		if h.Name != "host" && h.Name != "content-type" {
			add.values(rare, f, "")
		}
		if h.Name == "x-tc-action" {
			add.explained(rare, f, "x-tc-action was signed as the action of the documents' example", "describeinstances")
		}
	}
}

func namesOf(headers model.Headers) string {
	names := make([]string, len(headers))
	for i, h := range headers {
		names[i] = h.Name
	}
	return strings.Join(names, ";")
}

func sortedHeaders(headers model.Headers) model.Headers {
	return slices.SortedStableFunc(slices.Values(headers), func(a, b model.Header) int { return strings.Compare(a.Name, b.Name) })
}

func wrongHeaderSets(s *subject, add *ways) {
	// The lines and the list of names can each be right or wrong.
	try := func(t tier, message string, change func(model.Headers) model.Headers) {
		add.way(t, message, func(a *attempt) {
			a.tc3.Headers = change(a.tc3.Headers)
			a.tc3.SignedHeaders = namesOf(a.tc3.Headers)
		})
		add.way(t, message+", in the canonical headers", func(a *attempt) { a.tc3.Headers = change(a.tc3.Headers) })
		add.way(max(t, rare), message+", in the canonical request's list of names", func(a *attempt) { a.tc3.SignedHeaders = namesOf(change(a.tc3.Headers)) })
	}
	tierOf := func(name string) tier {
		if name == "x-tc-action" {
			return common
		}
		return rare
	}
	for _, h := range s.tc3.Headers[:min(len(s.tc3.Headers), 8)] {
		try(tierOf(h.Name), h.Name+" is in Authorization's SignedHeaders but was left out", func(headers model.Headers) model.Headers { return headers.Without(h.Name) })
	}
	sent := s.req.Headers.With("Host", s.req.Host()).Without("Authorization")
	var all model.Headers
	for _, h := range sent[:min(len(sent), 24)] {
		h = model.Header{Name: strings.ToLower(h.Name), Value: strings.ToLower(h.Value)}
		if s.tc3.Headers.Has(h.Name) {
			continue
		}
		t := alone
		if h.Name == "x-tc-action" || h.Name == "host" || h.Name == "content-type" {
			t = tierOf(h.Name)
		}
		try(t, h.Name+" is not in Authorization's SignedHeaders but was signed", func(headers model.Headers) model.Headers { return sortedHeaders(headers.With(h.Name, h.Value)) })
		if strings.HasPrefix(h.Name, "x-tc-") {
			all = append(all, h)
		}
	}
	try(alone, "every X-TC header was signed, though Authorization does not list them", func(headers model.Headers) model.Headers {
		return sortedHeaders(slices.Concat(headers, all))
	})
}

func wrongHeaderOrders(s *subject, add *ways) {
	if len(s.tc3.Headers) > maxPermuted {
		return
	}
	listed := strings.ToLower(s.claim.SignedHeaders)
	for order := range permutations(s.tc3.Headers) {
		names, t := namesOf(order), alone
		if names == s.tc3.SignedHeaders {
			continue
		} else if names == listed || len(order) == 2 {
			t = common
		} else if len(order) == 3 {
			t = rare
		}
		reorder := func(a *attempt) {
			a.tc3.Headers = slices.SortedStableFunc(slices.Values(a.tc3.Headers), func(x, y model.Header) int {
				return strings.Index(";"+names+";", ";"+x.Name+";") - strings.Index(";"+names+";", ";"+y.Name+";")
			})
		}
		add.way(t, "the canonical headers are not sorted: "+names, reorder)
		add.way(t, "the headers were signed in the order "+names, func(a *attempt) {
			reorder(a)
			a.tc3.SignedHeaders = names
		})
		add.way(max(t, rare), "the canonical request lists the headers as "+names, func(a *attempt) { a.tc3.SignedHeaders = names })
	}
}

func wrongHeaderSpellings(s *subject, add *ways) {
	list := field{"the list of signed headers", s.tc3.SignedHeaders, func(a *attempt, value string) { a.tc3.SignedHeaders = value }}
	add.explained(common, list, "the canonical request has that list too", s.claim.SignedHeaders)
	add.way(common, "the canonical headers have a space after the colon", eachHeader(func(h model.Header) model.Header {
		return model.Header{Name: h.Name, Value: " " + h.Value}
	}))
	add.way(rare, "the canonical headers are written as name=value", func(a *attempt) {
		headers := a.tc3.Headers
		chain(&a.editCanonical, func(canonical string) string {
			for _, h := range headers {
				canonical = strings.Replace(canonical, "\n"+h.Name+":", "\n"+h.Name+"=", 1)
			}
			return canonical
		})
	})
	capitals := func(name string) string { return strings.Replace(http.CanonicalHeaderKey(name), "X-Tc-", "X-TC-", 1) }
	for i, value := range [...]func(model.Header) string{
		func(h model.Header) string { return h.Value }, s.asSent, func(h model.Header) string { return " " + s.asSent(h) },
	} {
		capitalise := eachHeader(func(h model.Header) model.Header { return model.Header{Name: capitals(h.Name), Value: value(h)} })
		t, message := tier(min(i, 1)), "the canonical headers keep their capitals"+[...]string{"", "", " and a space after the colon"}[i]
		add.way(t, message, capitalise)
		add.way(t, message+", and so does the list of names", func(a *attempt) {
			capitalise(a)
			a.tc3.SignedHeaders = namesOf(a.tc3.Headers)
		})
	}
	var capitalised []string
	for name := range strings.SplitSeq(list.right, ";") {
		capitalised = append(capitalised, capitals(name))
	}
	for _, signed := range [...]string{strings.Join(capitalised, ";"), list.right + ";", strings.ReplaceAll(list.right, ";", ","), strings.ReplaceAll(list.right, ";", "; ")} {
		add.explained(rare, list, "the canonical request lists the headers as "+quoted(signed), signed)
	}
}

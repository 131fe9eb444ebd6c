package diagnose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func targetMistakes() []mistake {
	return []mistake{
		{code: codeHost, list: wrongHosts, fix: "sign the bare host that the Host header carries: no scheme, no path, the same region"},
		{code: codeMethod, list: wrongMethods, fix: "sign the method that is sent, in capitals"},
		{code: codePath, list: wrongPaths, fix: "sign / for API 3.0, /v2/index.php for the legacy API, and for CloudBase the path exactly as sent"},
		{code: codeQuery, only: tc3Family, list: wrongQueries,
			fix: "build the query once and sign exactly the text that is sent; an API 3.0 POST signs an empty one"},
	}
}

func (s *subject) hostField() field {
	if s.v1 != nil {
		return field{"the host", s.v1.Host, func(a *attempt, value string) { a.v1.Host = value }}
	}
	return s.headerField("the host", "host")
}

func wrongHosts(s *subject, add *ways) {
	f := s.hostField()
	host, bare := f.right, model.WithoutPort(f.right)
	service, _, _ := strings.Cut(bare, ".")
	if _, _, known := model.TencentHost(host); !known && s.tc3 != nil {
		service = s.tc3.Service
	}
	const domain = ".tencentcloudapi.com"
	region := cmp.Or(s.claim.Region, "ap-guangzhou")
	add.values(common, f, "https://"+host, host+":443", service+domain, service+"."+region+domain, "cvm"+domain, model.SplitURL(s.req.URL).Host)
	add.values(rare, f, "http://"+host, "https://"+host+"/", host+"/", bare+":80", "", strings.ToUpper(host), s.req.Host(), strings.ToLower(host),
		service+".intl"+domain, service+".internal"+domain, service+".api.qcloud.com", domain[1:], service, "undefined", "localhost",
		strings.Replace(host, ".api.", ".api.intl.", 1), strings.Replace(host, ".intl.", ".", 1), strings.TrimPrefix(strings.TrimPrefix(host, "https://"), "http://"))
	add.values(alone, f, "http://"+host+"/", "https://"+service+domain, "https://"+bare+":443", host+".", "cvm.api.qcloud.com", "127.0.0.1")
	for region := range strings.FieldsSeq("ap-guangzhou ap-shanghai ap-beijing ap-chengdu ap-chongqing ap-nanjing ap-hongkong ap-singapore ap-tokyo eu-frankfurt na-ashburn") {
		add.values(alone, f, service+"."+region+domain)
	}
}

func wrongMethods(s *subject, add *ways) {
	f := field{"the method", s.req.Method, func(a *attempt, value string) { a.tc3.Method, a.v1.Method = value, value }}
	add.values(common, f, "GET", "POST", strings.ToLower(f.right))
	add.values(rare, f, "get", "post", "Get", "Post", "")
	if s.claim.Scheme == model.CloudBase {
		add.values(rare, f, "PUT", "PATCH", "DELETE")
	}
}

func wrongPaths(s *subject, add *ways) {
	u := model.SplitURL(s.req.URL)
	path := cmp.Or(u.Path, "/")
	f := field{"the path", path, func(a *attempt, value string) { a.tc3.URI, a.v1.Path = value, value }}
	if s.tc3 != nil && s.tc3.URI != path {
		f.right = s.tc3.URI
		add.explained(common, f, "the path was signed as "+quoted(path)+", but API 3.0 always signs /", path)
	}
	add.values(common, f, "/", "", signing.Unescape(strings.ReplaceAll(path, "+", "%2B")), strings.TrimSuffix(path, "/"))
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		segments[i] = signing.Escape(segment)
	}
	add.values(rare, f, path+"/", strings.TrimPrefix(path, "/"), strings.ToLower(path), u.Target(), "/v2/index.php", strings.Join(segments, "/"),
		signing.Escape(path), strings.TrimPrefix(path, "/v1"))
	if s.tc3 != nil {
		add.values(rare, f, "//"+u.Host+path, u.Origin()+path, u.Origin(), "/"+s.claim.Action)
	}
}

func wrongQueries(s *subject, add *ways) {
	f := field{"the query", s.tc3.Query, func(a *attempt, value string) { a.tc3.Query = value }}
	query := model.SplitURL(s.req.URL).Query
	if len(query) > 64<<10 {
		return
	}
	add.explained(common, f, "the query was signed, but an API 3.0 POST signs an empty one", query)
	add.explained(common, f, "an empty query was signed, but the request has one", "")
	add.explained(rare, f, "the query was signed with its ?", "?"+query)
	add.values(alone, f, "undefined", "None", "null")
	if body := s.req.Body; len(body) > 0 && len(body) < 4<<10 {
		add.explained(rare, f, "the body was signed as the query too", string(body))
		if params, err := signing.Flatten(body); err == nil {
			add.explained(rare, f, "the body's parameters were signed as the query too", signing.EncodeParams(params))
			add.explained(rare, f, "the body's parameters were signed as the query too", signing.EncodeParams(sortedByName(params)))
		}
	}
	if query != "" {
		rebuiltQueries(add, f, query)
	}
	add.explained(rare, f, "the query of the documents' example was signed", "Limit=10&Offset=0")
}

// rebuiltQueries guesses that the query was built twice from the same parameters.
func rebuiltQueries(add *ways, f field, query string) {
	pairs, params := strings.Split(query, "&"), signing.DecodeParams(query)
	add.explained(common, f, "the query was signed sorted, but sent in another order", strings.Join(slices.SortedStableFunc(slices.Values(pairs), func(a, b string) int {
		a, _, _ = strings.Cut(a, "=")
		b, _, _ = strings.Cut(b, "=")
		return strings.Compare(a, b)
	}), "&"))
	add.explained(common, f, "the query's whole pairs were signed sorted, but sent in another order", strings.Join(slices.Sorted(slices.Values(pairs)), "&"))
	add.explained(rare, f, "the query was signed in natural order, but sent in another", strings.Join(slices.SortedFunc(slices.Values(pairs), compareNaturally), "&"))
	add.explained(rare, f, "the query was signed sorted without regard to case, but sent in another order", strings.Join(slices.SortedFunc(slices.Values(pairs), compareFolded), "&"))
	for i, order := range [...][]model.Param{params, sortedByName(params)} {
		how := [...]string{"the query was signed ", "the query was signed sorted and "}[i]
		add.explained(common, f, how+"before it was URL-encoded", joinParams(order, func(s string) string { return s }))
		for n, e := range urlEncoders {
			add.explained(tier(min(n/2, 1)), f, how+"as encoded by "+e.name+", but sent otherwise", joinParams(order, e.encode))
		}
	}
	add.explained(rare, f, "the query was encoded again for signing", strings.ReplaceAll(query, "%", "%25"))
	add.explained(rare, f, "the whole query was encoded for signing, = and & too", signing.Escape(query))
	add.explained(rare, f, "the query was signed in lower case", strings.ToLower(query))
	add.explained(rare, f, "the query was signed with a final &", query+"&")
	add.explained(rare, f, "the query was signed in the reverse order", strings.Join(reversed(pairs), "&"))
	if len(pairs) <= maxPermuted {
		for order := range permutations(pairs) {
			add.explained(alone, f, "the query was signed in another order than it was sent in", strings.Join(order, "&"))
		}
	}
	for i := range min(len(pairs), maxEach) {
		name, _, _ := strings.Cut(pairs[i], "=")
		add.explained(alone, f, "the query was signed without "+quoted(name), strings.Join(slices.Delete(slices.Clone(pairs), i, i+1), "&"))
	}
}

func joinParams(params []model.Param, encode func(string) string) string {
	pairs := make([]string, len(params))
	for i, p := range params {
		pairs[i] = encode(p.Name) + "=" + encode(p.Value)
	}
	return strings.Join(pairs, "&")
}

package cos

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

const noteEdited = "the echoed text does not have the hash that is echoed with it, so it was edited or cut after the service sent it"

// ObserveEcho lays the service's format string beside the request's.
func (s *subject) ObserveEcho(matched bool) {
	e, found := findEcho(s.Response.Body)
	if !found || s.in == nil || s.in.IsForm {
		return
	}
	format := s.in.FormatString()
	ours, _ := partsOf(format)
	changes := s.layBeside(e, ours)
	switch {
	case e.window != "" && e.window != s.in.SignTime:
		s.Note("the reply is about a signature with the window %s, so it answers another request than this one", report.Quoted(e.window))
	case s.HasKey() && s.Searcher().Signs(model.StepFormatString, e.format):
		f := report.Observation(report.CodeKey, "under the key here, the signature is right for the very text that the service signed, so the service has another SecretKey for this SecretId",
			"copy the SecretKey again from where it was issued, without blanks or quotes").Spoiling()
		f.Evidence = report.Reported
		s.Add(f)
	case len(changes) > 0 && e.hash != signing.SHA1Hex([]byte(format)):
		s.Report.Findings = append(s.Report.Findings, changes...)
	case !matched && (!e.isEdited() || len(changes) > 0):
		s.Note("the request reached the service unchanged, so the client signed another text, or with another key")
		if !s.HasKey() {
			s.Report.Findings = append(s.Report.Findings, e.suspects()...)
		}
	}
	if e.isEdited() {
		s.Note(noteEdited)
	}
}

// layBeside puts the two texts into the report, and returns a finding for each part that differs.
func (s *subject) layBeside(e echoed, ours []part) (changes []report.Finding) {
	s.Report.Echo = &report.Echo{Step: model.StepFormatString}
	add := func(kind string, theirs, own *part) {
		line := report.EchoLine{Label: kind, Request: new(""), Differs: theirs == nil || own == nil || *theirs != *own}
		if theirs != nil {
			line.Service = s.Hide.Literals(theirs.text())
		}
		if own != nil {
			*line.Request = s.Hide.Literals(own.text())
		}
		if s.Report.Echo.Lines = append(s.Report.Echo.Lines, line); line.Differs && len(changes) < 8 {
			changes = append(changes, changed(*cmp.Or(theirs, own), line))
		}
	}
	for _, kind := range kindsInOrder[:e.lines] {
		left := slices.DeleteFunc(slices.Clone(ours), func(p part) bool { return p.kind != kind })
		for _, theirs := range e.parts {
			if theirs.kind != kind {
				continue
			}
			i := slices.IndexFunc(left, func(p part) bool { return p.name == theirs.name })
			if i < 0 {
				add(kind, &theirs, nil)
				continue
			}
			add(kind, &theirs, &left[i])
			left = slices.Delete(left, i, i+1)
		}
		for _, own := range left {
			add(kind, nil, &own)
		}
	}
	return changes
}

// changed names a part that is not at the service what it is in the request.
func changed(p part, line report.EchoLine) report.Finding {
	service, request := report.Quoted(line.Service), report.Quoted(*line.Request)
	f := report.Observation(codeOfPart(p.kind, p.name),
		fmt.Sprintf("the service saw the %s %s, but the request has %s: a proxy, a CDN or the HTTP library changed it on the way", p.kind, service, request),
		"sign what the service will see, or have the proxy pass the request on untouched")
	switch {
	case line.Service == "" || line.Service == p.name+"=":
		f.Message = fmt.Sprintf("the %s %s did not reach the service: a proxy, a CDN or the HTTP library dropped it", p.kind, request)
		f.Fix = "have the proxy pass it on, or leave it out of the signature"
	case *line.Request == "":
		f.Message = fmt.Sprintf("the service signed the %s %s, which the request does not list", p.kind, service)
	case f.Code == report.CodeHost:
		f.Fix = "sign the host that the service saw, and put the CDN's or proxy's name in the URL afterwards"
	}
	f.Evidence = report.Reported
	return f
}

// checkEcho shows what the service saw, from its refusal alone.
func checkEcho(data []byte) (report.Report, bool) {
	e, found := findEcho(data)
	if !found {
		return report.Report{}, false
	}
	r := report.Report{
		Scheme: model.COS, Headline: "refused: the service computed another signature", Findings: e.suspects(),
		Steps: []model.Step{}, Echo: &report.Echo{Step: model.StepFormatString},
	}
	for _, p := range e.parts {
		r.Echo.Lines = append(r.Echo.Lines, report.EchoLine{Label: p.kind, Service: p.text()})
	}
	if e.isEdited() {
		r.Notes = append(r.Notes, noteEdited)
	}
	r.Notes = append(r.Notes,
		"your client must sign exactly these lines, this host too if it goes through a CDN; if it does, the SecretKey or the use of SignKey is wrong",
		"to learn which, put `tcsig run --` before the command that fails, or give the request and pass this reply with --response")
	return r, true
}

var percentEscape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`%[0-9A-Fa-f]{2}`) })

// suspects returns a warning for each part that often goes with a mistake.
func (e echoed) suspects() []report.Finding {
	found := []report.Finding{}
	suspect := func(code, fix, format string, args ...any) {
		f := report.Warning(code, fmt.Sprintf(format, args...), fix)
		f.Evidence, f.Step = report.Reported, model.StepFormatString
		found = append(found[:min(len(found), 8)], f)
	}
	for _, p := range e.parts {
		_, _, isTencent := model.TencentHost(signing.Unescape(p.value))
		switch name := report.Quoted(p.name); {
		case p.kind == partPath:
			if doubt := e.pathDoubt(p.value); doubt != "" {
				suspect(report.CodePath, fixPath, "%s", doubt)
			}
		case p.kind == partHeader && p.value == "":
			suspect(report.CodeHeaders, "send the header, or leave it off q-header-list", "the header %s is listed as signed, but did not reach the service", name)
		case p.name == "host" && (!isTencent || strings.Contains(p.value, "%3A") || signing.IsCOSCDN(p.value)):
			suspect(report.CodeHost, "sign the host that the service saw, or have the proxy forward the one that you sign",
				"the host arrived as %s, which is not a bucket's plain host", report.Quoted(signing.Unescape(p.value)))
		case p.kind == partParam && percentEscape().MatchString(signing.Unescape(p.value)):
			suspect(report.CodeQuery, "encode each value once for sending", "the parameter %s still has percent escapes after decoding, so it may have been sent encoded twice", name)
		case p.kind == partHeader && p.name == "content-type" && strings.Contains(strings.ToLower(p.value), "charset"):
			suspect(report.CodeContentType, "sign the value that your HTTP library really sends", "Content-Type arrived with a charset, which HTTP libraries often add after signing")
		}
	}
	if fault := windowFault(e.window); e.window != "" && fault != "" {
		suspect(report.CodeTimestamp, fixWindow, "%s", fault)
	}
	return found
}

func (e echoed) pathDoubt(path string) string {
	switch {
	case strings.Contains(path, " ") && strings.Contains(e.resource, "+"):
		return "the path was sent with a bare +, and the service read it as a space"
	case percentEscape().MatchString(path):
		return "the path still has percent escapes after decoding, so it may have been sent encoded twice"
	case strings.ContainsRune(path, utf8.RuneError):
		return "the path did not arrive as UTF-8"
	case strings.Contains(path, "//") || strings.Contains(path, `\`):
		return "the path has a // or a backslash, which the service signs as it is and clients often tidy"
	case strings.Contains(path, " "):
		return "the path has a space; if the key has a + there, it was sent bare, and if not, the space must be signed decoded"
	case signing.Escape(strings.ReplaceAll(path, "/", "")) != strings.ReplaceAll(path, "/", ""):
		return "the path has characters that are percent-encoded for sending; they must be signed decoded, in UTF-8"
	}
	return ""
}

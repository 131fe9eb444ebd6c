package capture

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/tcsig/tcsig/model"
)

var requestLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(.*?)\b(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|get|post)[ \t\x{a0}]+((?:/|(?i:https?)://).*?)([ \t\x{a0}]+HTTP/[\d.]+)?\s*$`)
})

const (
	maxRequestLine = 2 << 20
	maxHeaderLines = 2000
)

// start is the first line of a raw request.
type start struct {
	method, target string
	// margin is the indentation or quoting that every line of the request has.
	margin string
	inLog  bool
}

func requestStart(line []byte) (start, bool) {
	trimmed := bytes.TrimLeft(line, " \t")
	if bytes.HasPrefix(trimmed, []byte(":authority:")) || bytes.HasPrefix(trimmed, []byte(":method:")) {
		return start{}, true
	}
	if len(line) > maxRequestLine || !mentionsMethod(line[:min(len(line), 512)]) {
		return start{}, false
	}
	m := requestLine().FindSubmatch(line)
	if m == nil {
		return start{}, false
	}
	s, prefix, hasVersion := start{method: string(m[2]), target: string(m[3])}, string(m[1]), len(m[4]) > 0
	if strings.Trim(prefix, " \t>") == "" {
		s.margin = prefix
	} else {
		s.inLog = true
	}
	isExact := s.method == strings.ToUpper(s.method) && !s.inLog
	return s, hasVersion || isExact && (!strings.Contains(s.target, " ") || strings.Contains(s.target, "Signature="))
}

// mentionsMethod spares most lines of a long log the regular expression.
func mentionsMethod(line []byte) bool {
	for _, method := range [...]string{"GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "get ", "post "} {
		if bytes.Contains(line, []byte(method)) {
			return true
		}
	}
	return false
}

func readHTTP(at *cursor, s start) (Capture, error) {
	first := at.line
	if s.method != "" {
		at.next()
	}
	headers, err := readHeaders(at, s.margin)
	if err != nil {
		return Capture{}, err
	}
	c := Capture{Form: "raw HTTP"}
	if s.inLog {
		c.Form = "debug log"
	}
	c.Request = assemble(s.method, s.target, headers)
	if c.Request.Host() == "" || c.Request.Method == "" {
		err := error(lineError(first, "the request has no Host header and no absolute URL").WithHint("add the Host line that was sent: it is part of the signature"))
		if len(headers) == 0 && !strings.Contains(s.target, "Signature=") {
			err = weakError{err}
		}
		return Capture{}, err
	}
	err = readBody(at, &c, s.margin)
	return c, err
}

// assemble folds HTTP/2's pseudo-headers into a request.
func assemble(method, target string, headers model.Headers) model.Request {
	r := model.Request{Method: cmp.Or(method, headers.Get(":method"))}
	for _, h := range headers {
		if !strings.HasPrefix(h.Name, ":") {
			r.Headers = append(r.Headers, h)
		}
	}
	if authority := headers.Get(":authority"); authority != "" && !r.Headers.Has("Host") {
		r.Headers = r.Headers.With("Host", authority)
	}
	target = cmp.Or(target, headers.Get(":path"), "/")
	if strings.HasPrefix(target, "/") {
		host, scheme := r.Headers.Get("Host"), "https"
		if model.IsLoopback(host) || strings.HasSuffix(host, ":80") {
			scheme = "http"
		}
		// A client that put a URL in its Host header still connected to the host.
		target = cmp.Or(headers.Get(":scheme"), scheme) + "://" + model.SplitURL(host).Host + target
	}
	r.URL = tidyURL(target, false)
	return r
}

// tidyURL drops what a client does not send: a user name and, if it builds the
// Host header from the URL, a fragment and the scheme's own port.
func tidyURL(raw string, asTyped bool) string {
	if asTyped {
		raw, _, _ = strings.Cut(raw, "#")
	}
	u := model.SplitURL(raw)
	u.Host = u.Host[strings.LastIndexByte(u.Host, '@')+1:]
	if asTyped {
		u.Host = strings.TrimSuffix(u.Host, map[string]string{"https": ":443", "http": ":80"}[u.Scheme])
	}
	return u.String()
}

func readHeaders(at *cursor, margin string) (headers model.Headers, err error) {
	for first := at.line; !at.done(); at.next() {
		line := withoutMargin(at.peek(), margin)
		if at.line-first > maxHeaderLines {
			return nil, lineError(at.line, "more than %d header lines", maxHeaderLines)
		}
		if len(bytes.TrimSpace(line)) == 0 {
			// Some editors and chat tools put a blank line after every line.
			if at.next(); len(headers) > 0 && !isKnownHeader(withoutMargin(at.peek(), margin)) || len(headers) == 0 && !followedByHeader(*at, margin) {
				return headers, nil
			}
			line = withoutMargin(at.peek(), margin)
		}
		if h, ok := splitHeader(line); ok {
			headers = append(headers, h)
			continue
		}
		after := *at
		after.next()
		switch last := len(headers) - 1; {
		case line[0] == '{' || line[0] == '[' && !isLogLine(line) || isBoundary(line):
			return headers, nil
		case last >= 0 && (line[0] == ' ' || line[0] == '\t' || strings.HasSuffix(headers[last].Value, ",") && bytes.Contains(line, []byte("="))):
			headers[last].Value += " " + string(bytes.TrimSpace(line)) // a folded or wrapped line
		case line[0] == '#':
		case last >= 0 && followedByHeader(after, margin) || isKnownHeader(withoutMargin(after.peek(), margin)) || isKnownName(line):
			broken := at.line
			for !at.done() && len(at.peek()) > 0 {
				at.next()
			}
			return nil, lineError(broken, "this is not a header line").WithHint("a header is Name: value on one line, with an ASCII colon; a blank line comes before the body")
		default:
			return headers, nil
		}
	}
	return headers, nil
}

func withoutMargin(line []byte, margin string) []byte {
	if rest, ok := bytes.CutPrefix(line, []byte(margin)); ok {
		return rest
	}
	return bytes.TrimPrefix(line, []byte(strings.TrimRight(margin, " \t")))
}

func followedByHeader(at cursor, margin string) bool {
	_, ok := splitHeader(withoutMargin(at.peek(), margin))
	return ok && !isLogLine(at.peek())
}

func isKnownHeader(line []byte) bool {
	_, ok := splitHeader(line)
	return ok && isKnownName(line)
}

func isKnownName(line []byte) bool {
	start := strings.ToLower(string(bytes.TrimSpace(line[:min(len(line), 32)])))
	for _, name := range [...]string{"host", "content-type", "content-length", "authorization", "x-tc-"} {
		if strings.HasPrefix(start, name) {
			return true
		}
	}
	return false
}

func splitHeader(line []byte) (model.Header, bool) {
	line = bytes.TrimLeft(line, " \t")
	if len(line) < 2 {
		return model.Header{}, false
	}
	colon := bytes.IndexByte(line[1:min(len(line), 256)], ':') + 1 // a pseudo-header starts with one
	name := bytes.TrimRight(line[:colon], " \t")
	isName := len(name) > 0 && !bytes.ContainsFunc(bytes.TrimPrefix(name, []byte(":")), func(r rune) bool {
		return r <= ' ' || r > '~' || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, r)
	})
	if !isName {
		return model.Header{}, false
	}
	return model.Header{Name: string(name), Value: string(bytes.Trim(line[colon+1:], " \t"))}, true
}

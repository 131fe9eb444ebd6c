package capture

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tcsig/tcsig/model"
)

var urlInText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("https?://[^\\s\"<>`]+") })

// readURLs finds signed URLs anywhere, or else a URL that stands alone.
func readURLs(data []byte) (found []Capture) {
	for line := range bytes.Lines(data) {
		if !bytes.Contains(line, []byte("SecretId=")) && !bytes.Contains(line, []byte("Signature=")) || len(found) == maxCaptures {
			continue
		}
		raw := string(urlInText().Find(line))
		if whole := strings.TrimSpace(string(line)); raw != "" && strings.HasPrefix(whole, raw) && strings.Contains(whole[len(raw):], "&") {
			raw = whole // it has a space that was never encoded
		}
		if !strings.Contains(raw, "SecretId=") && !strings.Contains(raw, "Signature=") {
			continue
		}
		if bytes.Contains(line, []byte("'"+raw[:5])) || bytes.Contains(line, []byte("("+raw[:5])) {
			raw = strings.TrimRight(raw, "'),;.")
		}
		if strings.Contains(raw, "&amp;") && strings.Count(raw, "&amp;") == strings.Count(raw, "&") {
			raw = strings.ReplaceAll(raw, "&amp;", "&") // copied from a web page
		}
		found = append(found, urlCapture(raw))
	}
	if alone := bytes.TrimSpace(data); len(found) == 0 && len(alone) > 0 && len(alone) < maxRequestLine && bytes.Equal(urlInText().Find(alone), alone) {
		found = append(found, urlCapture(string(alone)))
	}
	return slices.DeleteFunc(found, func(c Capture) bool { return c.Request.Host() == "" })
}

func urlCapture(raw string) Capture {
	return Capture{Form: "URL", Request: model.Request{Method: "GET", URL: tidyURL(raw, true)}}
}

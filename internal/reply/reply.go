// Package reply says what a response means, in each scheme's shape.
package reply

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

// Verdict is the kind of a reply.
type Verdict int

// The kinds of reply.
const (
	Success Verdict = iota
	// Refused: the service said no, whatever the HTTP status.
	Refused
	// Intercepted: something other than the service answered.
	Intercepted
)

// Outcome is the meaning of a response.
type Outcome struct {
	Verdict                  Verdict
	Code, Message, RequestID string
	// Unfamiliar is set for a success that is not in the scheme's shape.
	Unfamiliar bool
	// ServerTime is the server's clock, from the message or the Date header.
	ServerTime time.Time
}

// scalar takes a JSON string or number, and ignores anything else.
type scalar string

func (s *scalar) UnmarshalJSON(raw []byte) error {
	switch jsontree.KindOf(raw[0]) {
	case jsontree.String:
		*s = scalar(jsontree.Unquote(string(raw)))
	case jsontree.Number:
		*s = scalar(raw)
	default:
	}
	return nil
}

type failure struct{ Code, Message, Msg scalar }

// envelope has the members of every scheme's reply. Names match in any case.
type envelope struct {
	Response *struct {
		Error     *failure
		RequestID scalar
	}
	failure
	CodeDesc, RequestID scalar
	Error, ErrorMsg     *failure
}

func decode(body []byte) (e envelope) {
	// A member of another shape is skipped, and the rest is still read.
	_ = json.Unmarshal(bytes.TrimPrefix(body, []byte("\ufeff")), &e)
	return e
}

// Read interprets a response to a request of the given scheme.
func Read(scheme model.Scheme, r model.Response) Outcome {
	e := decode(r.Body)
	o := Outcome{RequestID: cmp.Or(string(e.RequestID), r.Headers.Get("X-TC-RequestId"), r.Headers.Get("X-Request-Id"))}
	refuse := func(f failure) {
		o.Verdict, o.Code, o.Message = Refused, string(f.Code), string(cmp.Or(f.Message, f.Msg))
	}
	succeeded := r.Status >= 200 && r.Status < 300
	switch {
	case e.Response != nil && (scheme != model.CloudBase || e.Response.Error != nil):
		o.RequestID = cmp.Or(string(e.Response.RequestID), o.RequestID)
		if e.Response.Error != nil {
			refuse(*e.Response.Error)
		}
	case r.IsStream():
		if f := streamFailure(r.Body); f != nil {
			refuse(*f)
		}
	case scheme == model.Legacy && e.Code != "":
		if e.Code != "0" {
			refuse(failure{Code: e.Code, Message: cmp.Or(e.Message, e.CodeDesc)})
		}
	case scheme == model.CloudBase && e.Error != nil && e.Error.Code != "":
		refuse(*e.Error)
	case scheme == model.CloudBase && e.Code != "" && (!succeeded || isCloudBaseError(e)):
		refuse(e.failure)
	case isHTML(r) && r.Status/100 != 3 && (scheme != model.CloudBase || !succeeded):
		o.Verdict, o.Message = Intercepted, "an HTML page came back in place of the service's reply"
	default:
		o.Unfamiliar = scheme != model.CloudBase
	}
	if !succeeded && o.Code == "" {
		o.Verdict = max(o.Verdict, Refused)
		o.Code = strings.TrimSpace(fmt.Sprintf("HTTP %d %s", r.Status, http.StatusText(r.Status)))
		if location := r.Headers.Get("Location"); r.Status/100 == 3 {
			target, _, _ := strings.Cut(location, "?") // its query may repeat a token
			o.Message = "a redirect to " + cmp.Or(target, "nowhere") + ", which was not followed"
		}
	}
	o.ServerTime = serverTime(o.Message, r.Headers)
	return o
}

// isCloudBaseError tells the gateway's error inside a 200 from a function's own
// result, which may have a "code" too.
func isCloudBaseError(e envelope) bool {
	code := string(e.Code)
	isName := code == strings.ToUpper(code) && strings.ContainsFunc(code, func(r rune) bool { return r >= 'A' && r <= 'Z' })
	return isName && e.Message != "" && code != "OK" && code != "SUCCESS" && code != "NORMAL"
}

func isHTML(r model.Response) bool {
	start := bytes.TrimSpace(r.Body[:min(len(r.Body), 256)])
	return bytes.HasPrefix(start, []byte("<")) || r.Headers.MediaType() == "text/html" && !bytes.HasPrefix(start, []byte("{"))
}

func streamFailure(stream []byte) *failure {
	for line := range bytes.Lines(stream) {
		data, ok := bytes.CutPrefix(line, []byte("data:"))
		if !ok || !bytes.Contains(data, []byte(`"Error`)) {
			continue
		}
		switch e := decode(data); {
		case e.ErrorMsg != nil && *e.ErrorMsg != failure{} && e.ErrorMsg.Code != "0":
			return e.ErrorMsg
		case e.Response != nil && e.Response.Error != nil:
			return e.Response.Error
		}
		var plain struct{ ErrorMsg string }
		if json.Unmarshal(data, &plain) == nil && plain.ErrorMsg != "" {
			return &failure{Code: "ErrorMsg", Message: scalar(plain.ErrorMsg)}
		}
	}
	return nil
}

func serverTime(message string, headers model.Headers) time.Time {
	if _, after, ok := strings.Cut(message, "server time "); ok {
		digits := after[:len(after)-len(strings.TrimLeft(after, "0123456789"))]
		if seconds, err := strconv.ParseInt(digits, 10, 64); err == nil {
			return time.Unix(seconds, 0)
		}
	}
	date, _ := http.ParseTime(headers.Get("Date"))
	return date
}

// Summary returns the code and message on one line.
func (o Outcome) Summary() string {
	return strings.Trim(o.Code+": "+text.Clip(o.Message, 2000), ": ")
}

// IsExpired reports whether the service objected, or may have, to the timestamp.
func (o Outcome) IsExpired() bool { return o.Code == "AuthFailure.SignatureExpire" || o.Code == "4500" }

// IsRateLimit reports whether the call was turned away for coming too often.
func (o Outcome) IsRateLimit() bool {
	return o.Code == "RequestLimitExceeded" || strings.HasPrefix(o.Code, "RequestLimitExceeded.")
}

// Contents returns what a filter applies to: the inside of "Response", if the
// document has that wrapper.
func Contents(document *jsontree.Node) *jsontree.Node {
	return cmp.Or(document.Get("Response"), document)
}

// Package capture reads requests in the forms that people have them: raw HTTP,
// curl commands, URLs, HAR files and debug logs. It parses and never runs.
package capture

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// Capture is one request that was found.
type Capture struct {
	Form    string
	Request model.Request
	// Alternatives are other bodies that the text may stand for, since editors
	// add final newlines and change line ends.
	Alternatives []Alternative
	// Doubts are empty if the text holds the request byte for byte.
	Doubts []Doubt
	// Notes tell how doubtful parts were read.
	Notes []string
	// Response is the reply, where the capture has it.
	Response *model.Response
	// Err is set for an entry that is listed but cannot be used.
	Err error

	// others are whole other readings of the same text.
	others []Capture
	// hasStrayWords is set for a command with words that are neither an option nor a URL.
	hasStrayWords bool
}

// Alternative is another reading of a body.
type Alternative struct {
	Body []byte
	// How completes "the body read …".
	How string
}

// Options say what a capture may reach.
type Options struct {
	// ReadFile loads the file of curl's "-d @FILE". If nil, no file is read.
	ReadFile func(path string) ([]byte, error)
}

const (
	maxCaptures = 10000
	// maxFailures keeps a file full of false starts from taking quadratic time.
	maxFailures = 20
)

// Read returns the requests in data, in order; at least one, or an error.
func Read(data []byte, opts Options) ([]Capture, error) {
	if len(data) > files.MaxInput {
		return nil, model.Problemf("the capture is too large: the limit is 64 MB").WithHint("cut it down to the one request")
	}
	data = bytes.TrimRight(text.Decode(data), "\x1a") // DOS's end-of-file mark
	if bytes.IndexByte(data, '\n') < 0 {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	if start, ok := findHAR(data); ok {
		return readHAR(data, start)
	}
	if _, err := commandLine(data); err != nil && !errors.Is(err, errNoCommand) {
		return nil, err
	}
	found, err := readLines(data, opts)
	if slices.ContainsFunc(found, Capture.isSigned) {
		return found, nil
	}
	if err != nil && !isWeak(err) {
		return nil, err
	}
	if urls := readURLs(data); len(urls) > 0 && (len(found) == 0 || urls[0].isSigned()) {
		return urls, nil
	}
	if len(found) > 0 {
		return found, nil
	}
	if err == nil {
		err = nothingFound(data)
	}
	return nil, err
}

// readLines finds curl commands and raw requests among other lines. It returns
// the first error that is more than a log line's likeness to a request.
func readLines(data []byte, opts Options) (found []Capture, firstErr error) {
	failures := 0
	for at := (cursor{data: data, line: 1}); !at.done() && len(found) < maxCaptures && failures < maxFailures; {
		next, read, err := at, []Capture(nil), error(nil)
		if column, ok := curlStart(at.peek()); ok {
			read, err = readCurl(&next, column, opts)
		} else if start, ok := requestStart(at.peek()); ok {
			read = make([]Capture, 1)
			read[0], err = readHTTP(&next, start)
		}
		switch {
		case err != nil:
			if !isWeak(err) {
				failures++
				if bytes.Contains(data[at.offset:max(at.offset, next.offset)], []byte("Signature=")) {
					found = append(found, Capture{Err: err}) // listed, so that another is not taken for it
				}
			}
			if firstErr == nil || isWeak(firstErr) && !isWeak(err) {
				firstErr = err
			}
		default:
			for _, c := range read {
				if body := c.Request.Body; bytes.HasPrefix(body, []byte("{")) && !utf8.Valid(body) {
					c.Notes = append(c.Notes, "the JSON body is not UTF-8; if that came from saving the capture, in GBK perhaps, save it as UTF-8")
				}
				found = append(found, c)
			}
		}
		if at.next(); next.offset > at.offset {
			at = next
		}
	}
	if len(found) == 1 && found[0].Err != nil {
		return nil, found[0].Err
	}
	return found, firstErr
}

// ErrNoRequest is the cause of Read's error for a text that is readable but holds no request.
var ErrNoRequest = errors.New("the text holds no request")

func nothingFound(data []byte) error {
	const hint = "tcsig reads raw HTTP, a curl command, a signed URL, a HAR file, and any log that shows a signed request"
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return model.Problemf("the capture is empty").WithHint(hint)
	case bytes.HasPrefix(data, []byte("\x1f\x8b")), bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return model.Problemf("the capture is compressed").WithHint("unpack it first")
	}
	return &model.Problem{Err: ErrNoRequest, Hint: hint}
}

func (c Capture) isSigned() bool {
	if c.Err != nil {
		return c.Request.URL == "" || Capture{Request: c.Request}.isSigned()
	}
	r := c.Request
	return strings.Contains(r.Headers.Get("Authorization"), "Credential=") || r.Headers.Has("X-TC-Action") ||
		strings.Contains(r.URL, "SecretId=") || len(r.Body) > 0 && r.Body[0] != '{' && bytes.Contains(r.Body, []byte("SecretId="))
}

// Title describes the capture on one line, without its query.
func (c Capture) Title() string {
	if c.Request.URL == "" && c.Err != nil {
		return "unreadable: " + c.Err.Error()
	}
	action := signing.Peek(c.Request).Action
	return strings.TrimSpace(fmt.Sprintf("%s %s%s %s", c.Request.Method, c.Request.Host(), text.Clip(model.SplitURL(c.Request.URL).Path, 60), action))
}

// Candidates returns the indexes worth offering: those of the requests to a
// Tencent API, or all if there is none.
func Candidates(captures []Capture) []int {
	var signed, all []int
	for i, c := range captures {
		if all = append(all, i); c.isSigned() {
			signed = append(signed, i)
		}
	}
	if len(signed) == 0 {
		return all
	}
	return signed
}

// Choose returns entry number n, counted from 1, or for 0 the only candidate.
func Choose(captures []Capture, n int) (Capture, error) {
	candidates := Candidates(captures)
	if n == 0 && len(candidates) == 1 {
		n = candidates[0] + 1
	}
	if n >= 1 && n <= len(captures) {
		return captures[n-1], captures[n-1].Err
	}
	const shown = 30
	list := "choose one with --entry N:"
	for _, i := range candidates[:min(len(candidates), shown)] {
		list += fmt.Sprintf("\n  %d  %s", i+1, text.Line(captures[i].Title()))
	}
	if len(candidates) > shown {
		list += fmt.Sprintf("\n  and %d more", len(candidates)-shown)
	}
	if n != 0 {
		return Capture{}, model.Problemf("the capture has no entry %d", n).WithHint(list)
	}
	return Capture{}, model.Problemf("the capture holds %d requests", len(candidates)).WithHint(list)
}

// addAlternative keeps a reading unless an equal one is known.
func (c *Capture) addAlternative(body []byte, how string) {
	if !bytes.Equal(body, c.Request.Body) && !slices.ContainsFunc(c.Alternatives, func(a Alternative) bool { return bytes.Equal(a.Body, body) }) {
		c.Alternatives = append(c.Alternatives, Alternative{Body: body, How: how})
	}
}

func toLF(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")) }

func toCRLF(data []byte) []byte { return bytes.ReplaceAll(toLF(data), []byte("\n"), []byte("\r\n")) }

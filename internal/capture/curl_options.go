package capture

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// curlCall gathers what curl's options say about the request.
type curlCall struct {
	command
	opts             Options
	method           string
	urls             []string
	headers          model.Headers
	removed          []string
	data, query      []string
	asQuery, useJSON bool
}

const shortWithValue = "AbcCdDeEFHKmoPQrtTuUwxXyYz"

var (
	shortNames = map[byte]string{
		'A': "user-agent", 'b': "cookie", 'd': "data", 'e': "referer", 'F': "form", 'G': "get",
		'H': "header", 'I': "head", 'K': "config", 'T': "upload-file", 'X': "request",
	}
	longWithValue = strings.Fields(`request header data data-ascii data-raw data-binary data-urlencode json url url-query
		form form-string upload-file config user-agent referer cookie cookie-jar user output dump-header write-out max-time
		connect-timeout proxy proxy-user proxy-header noproxy preproxy socks5 socks5-hostname resolve connect-to cacert capath
		cert cert-type key key-type pass ciphers retry retry-delay retry-max-time max-redirs max-filesize limit-rate interface
		range trace trace-ascii stderr unix-socket oauth2-bearer tls-max proto proto-redir keepalive-time expect100-timeout`)
)

func (c *curlCall) readArgs() error {
	for i := 1; i < len(c.args); i++ {
		arg := c.args[i]
		var name, value string
		needsValue := false
		switch {
		case strings.HasPrefix(arg.text, "--"):
			name = arg.text[2:]
			needsValue = slices.Contains(longWithValue, name)
			if flag, inline, ok := strings.Cut(name, "="); ok && slices.Contains(longWithValue, flag) {
				name, value = flag, inline
			}
		case strings.HasPrefix(arg.text, "-"):
			name, value, needsValue = c.readShort(arg.text[1:])
		case strings.IndexAny(arg.text, "‘’“”–—\u00a0") == 0 || strings.HasPrefix(arg.text, "curl\u00a0"):
			return typographyError(arg.line)
		default:
			name, value = "url", arg.text
		}
		if needsValue {
			if i++; i == len(c.args) {
				return lineError(arg.line, "curl's option %s has no value", arg.text).WithHint("paste the whole command, with the \\ at the end of each line")
			}
			value = c.args[i].text
		}
		if strings.IndexAny(value, "‘“") == 0 || strings.Contains(arg.text, "\u00a0") && name != "url" && value == "" {
			return typographyError(arg.line)
		}
		if err := c.option(name, value); err != nil {
			return &model.Problem{Err: lineError(arg.line, "%w", err), Hint: model.HintOf(err)}
		}
	}
	return nil
}

func typographyError(line int) error {
	return lineError(line, "the command has curly quotes, long dashes or no-break spaces, which a shell does not read").
		WithHint("a word processor or a web page changed it; copy it from the terminal, or retype those characters")
}

// readShort reads a run such as -sSXPOST up to the option that takes a value.
func (c *curlCall) readShort(letters string) (name, value string, needsValue bool) {
	for i := range len(letters) {
		if strings.IndexByte(shortWithValue, letters[i]) >= 0 {
			return shortNames[letters[i]], letters[i+1:], i+1 == len(letters)
		}
		_ = c.option(shortNames[letters[i]], "") // options without a value cannot fail
	}
	return "", "", false
}

func (c *curlCall) option(name, value string) (err error) {
	switch name {
	case "url":
		c.urls = append(c.urls, value)
	case "request":
		c.method = value
	case "head":
		c.method = "HEAD"
	case "get":
		c.asQuery = true
	case "header":
		return c.header(value)
	case "user-agent", "referer":
		c.headers = c.headers.With(name, value)
	case "oauth2-bearer":
		c.headers = c.headers.With("Authorization", "Bearer "+value)
	case "url-query":
		value, err = c.urlEncoded(value)
		c.query = append(c.query, value)
	case "data-urlencode":
		value, err = c.urlEncoded(value)
		c.data = append(c.data, value)
	case "data", "data-ascii", "data-binary", "json", "data-raw":
		if path, fromFile := strings.CutPrefix(value, "@"); fromFile && name != "data-raw" {
			if value, err = c.load(path); name == "data" || name == "data-ascii" {
				value = strings.NewReplacer("\r", "", "\n", "").Replace(value) // as curl does
			}
		}
		c.data, c.useJSON = append(c.data, value), c.useJSON || name == "json"
	case "upload-file":
		value, err = c.load(value)
		c.data, c.method = []string{value}, cmp.Or(c.method, "PUT")
	case "form", "form-string":
		return model.Problemf("with -F, curl picks a random boundary, so the bytes that were sent cannot be known").
			WithHint("point the command at `tcsig serve`, which sees the real bytes")
	case "config":
		return model.Problemf("the command takes options from a file").WithHint("write them into the command")
	}
	return err
}

func (c *curlCall) header(line string) error {
	if path, fromFile := strings.CutPrefix(line, "@"); fromFile {
		lines, err := c.load(path)
		for line := range strings.Lines(lines) {
			if h, ok := splitHeader([]byte(strings.TrimSpace(line))); ok {
				c.headers = append(c.headers, h)
			}
		}
		return err
	}
	h, ok := splitHeader([]byte(line))
	switch {
	case ok && h.Value == "":
		c.removed = append(c.removed, h.Name)
	case ok:
		c.headers = append(c.headers, h)
	case strings.HasSuffix(line, ";"):
		c.headers = append(c.headers, model.Header{Name: strings.TrimSuffix(line, ";")})
	case line != "":
		return model.Problemf("the value of -H is not a header").WithHint("write it as 'Name: value', in quotes, with an ASCII colon")
	}
	return nil
}

func (c *curlCall) urlEncoded(value string) (string, error) {
	name, content, err := "", value, error(nil)
	if i := strings.IndexByte(value, '='); i >= 0 {
		name, content = value[:i], value[i+1:]
	} else if i := strings.IndexByte(value, '@'); i >= 0 {
		name = value[:i]
		content, err = c.load(value[i+1:])
	}
	if name != "" {
		name += "="
	}
	return name + strings.ReplaceAll(signing.Escape(content), "%20", "+"), err
}

func (c *curlCall) load(path string) (string, error) {
	switch {
	case path == "-" && c.hasStdin:
		return string(c.stdin), nil
	case path == "-":
		return "", model.Problemf("the command reads its body from standard input, which the capture does not show").WithHint("write the body into the command with --data-raw")
	case c.opts.ReadFile == nil:
		return "", model.Problemf("the command takes data from the file %q, which tcsig does not read unasked", path).
			WithHint("pass --allow-files to let it, or write the data into the command")
	}
	data, err := c.opts.ReadFile(path)
	return string(data), err
}

func (c *curlCall) request(line int) (model.Request, error) {
	i := slices.IndexFunc(c.urls, func(u string) bool { return strings.Contains(u, "://") })
	if i < 0 {
		i = slices.IndexFunc(c.urls, func(u string) bool { return strings.ContainsAny(u, ".:") })
	}
	if i < 0 {
		return model.Request{}, lineError(line, "the curl command has no URL").WithHint("paste the whole command, with the \\ at the end of each line")
	}
	u := model.SplitURL(tidyURL(strings.TrimSpace(c.urls[i]), true))
	if u.Host == "" {
		return model.Request{}, lineError(line, "the curl command's URL has no host")
	}
	u.Scheme = cmp.Or(u.Scheme, "http")
	r := model.Request{Method: "GET", Headers: c.headers}
	if c.asQuery {
		c.query, c.data = append(c.data, c.query...), nil
	}
	u.Query = strings.Join(slices.DeleteFunc(append([]string{u.Query}, c.query...), func(q string) bool { return q == "" }), "&")
	if c.data != nil {
		separator, contentType := "&", "application/x-www-form-urlencoded"
		if c.useJSON {
			separator, contentType = "", "application/json"
		}
		r.Method, r.Body = "POST", []byte(strings.Join(c.data, separator))
		if !r.Headers.Has("Content-Type") {
			r.Headers = r.Headers.With("Content-Type", contentType).Without(c.removed...)
		}
	}
	r.Method, r.URL = cmp.Or(c.method, r.Method), u.String()
	return r, nil
}

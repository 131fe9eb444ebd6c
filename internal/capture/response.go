package capture

import (
	"bytes"

	"github.com/tcsig/tcsig/model"
)

// ReadResponse reads a reply as people have it: raw HTTP, as from "curl -i", or
// only the body.
func ReadResponse(data []byte) model.Response {
	at := cursor{data: data, line: 1}
	r := model.Response{Status: 200}
	for bytes.HasPrefix(bytes.TrimSpace(at.rest()), []byte("HTTP/")) { // a proxy's and a 100 may come first
		for len(bytes.TrimSpace(at.peek())) == 0 {
			at.next()
		}
		at.next()
		r.Headers, _ = readHeaders(&at, "")
	}
	r.Body = at.rest()
	if first, last := bytes.IndexByte(r.Body, '{'), bytes.LastIndexByte(r.Body, '}'); first >= 0 && last > first {
		r.Body = r.Body[first : last+1]
	}
	return r
}

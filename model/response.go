package model

import "time"

// Response is an HTTP response. Body has its Content-Encoding undone.
type Response struct {
	Status  int
	Headers Headers
	Body    []byte
}

// IsStream reports whether the body is a stream of server-sent events.
func (r Response) IsStream() bool { return r.Headers.MediaType() == "text/event-stream" }

// Timings are the lengths of a call's phases. A phase that did not happen is zero.
type Timings struct {
	DNS     time.Duration `json:"dns_ns"`
	Connect time.Duration `json:"connect_ns"`
	TLS     time.Duration `json:"tls_ns"`
	// FirstByte runs from the ready connection to the first byte of the reply.
	FirstByte time.Duration `json:"first_byte_ns"`
	Total     time.Duration `json:"total_ns"`
}

// Exchange is a request and what came of it.
type Exchange struct {
	Request Request
	// Response is nil when no reply arrived, and partial when one broke off.
	Response *Response
	Timings  Timings
}

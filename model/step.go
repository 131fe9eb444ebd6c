package model

// The ids of the steps. Each scheme has some of them.
const (
	StepPayloadHash      = "payload-hash"
	StepCanonicalRequest = "canonical-request"
	StepStringToSign     = "string-to-sign"
	StepSigningKey       = "signing-key"
	StepSignature        = "signature"
	StepAuthorization    = "authorization"
	StepSortedParams     = "sorted-params"
	StepRequestString    = "request-string"
	StepEncodedSignature = "encoded-signature"
	StepKeyTime          = "key-time"
	StepFormatString     = "format-string"
)

// Step is one stage of computing a signature.
type Step struct {
	ID      string `json:"id"`
	Value   string `json:"value"`
	Title   string `json:"title,omitempty"`
	Formula string `json:"formula,omitempty"`
	Inputs  []Line `json:"inputs,omitempty"`
	// Lines, joined with nothing between them, are Value.
	Lines []Line `json:"lines,omitempty"`
}

// Line is a piece of text and a label that says where it came from.
type Line struct {
	Text  string `json:"text"`
	Label string `json:"label"`
}

package model

// The ids of the steps. tc3 and cloudbase have the first six; v1 and legacy have
// sorted-params, request-string, string-to-sign, signature and encoded-signature.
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

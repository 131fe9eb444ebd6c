package signing

import "github.com/tcsig/tcsig/model"

// Text is something that a scheme hashes or signs.
type Text struct {
	// Step is the id of the step that the text belongs to.
	Step  string
	Value []byte
}

// Texts returns what a correct client hashes and signs for this request, with
// nothing masked. The last is the string to sign, and each of the others has its
// hash, in hex, in the next. There are none if the request has no signature.
func (c *Claim) Texts() []Text {
	if len(c.Readings) == 0 {
		return nil
	}
	return c.Readings[0].input().texts(c.body)
}

// Derivation is how the key that signs comes from the secret key. Prefix and the
// secret key make the first key; each HMAC of a message gives the next.
type Derivation struct {
	Prefix   string
	Messages []string
	// Hex says that an HMAC is passed on as hex text, not as raw bytes.
	Hex bool
}

// Derivation returns the key chain of this request. It is the zero value if the
// secret key itself signs, or nothing does.
func (c *Claim) Derivation() Derivation {
	if len(c.Readings) == 0 {
		return Derivation{}
	}
	return c.Readings[0].input().derivation()
}

func (in *TC3Input) texts(body []byte) []Text {
	for _, standIn := range [...]string{"", unsignedPayload} {
		if in.PayloadHash == HashHex([]byte(standIn)) {
			body = []byte(standIn)
		}
	}
	canonical := []byte(in.CanonicalRequest())
	return []Text{
		{model.StepPayloadHash, body}, {model.StepCanonicalRequest, canonical},
		{model.StepStringToSign, []byte(in.StringToSign(HashHex(canonical)))},
	}
}

func (in *TC3Input) derivation() Derivation {
	return Derivation{Prefix: tc3KeyPrefix, Messages: []string{in.Date, in.Service, tc3Terminator}}
}

func (in *V1Input) texts([]byte) []Text {
	return []Text{{model.StepStringToSign, []byte(in.StringToSign())}}
}

func (in *V1Input) derivation() Derivation { return Derivation{} }

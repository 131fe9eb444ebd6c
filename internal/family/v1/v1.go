// Package v1 is the family whose signature is a parameter: v1 and legacy.
package v1

import (
	"strings"

	"github.com/tcsig/tcsig/internal/family"
	"github.com/tcsig/tcsig/internal/family/api3"
	"github.com/tcsig/tcsig/signing"
)

// API3 returns the scheme v1.
func API3() family.Family {
	return family.Family{Diagnose: diagnose, Read: api3.Read, Explain: api3.Explain, Service: api3Service{}}
}

type api3Service struct{}

func (api3Service) Admit(c *family.Call) family.Verdict { return admit(c) }

func (api3Service) Confirm(c *family.Call) family.Verdict {
	v := confirm(c)
	if v.Fault == family.None && c.Claim.Version == "" {
		return api3.Missing()
	}
	return v
}

func (api3Service) Accept(c *family.Call) family.Answer { return api3.Accept(c) }

func (api3Service) Refuse(c *family.Call, v family.Verdict) family.Answer {
	if v.Fault == family.Oversize || v.Fault == family.BadAuthorization { // as the service answers
		return api3.Refuse(c, v, api3.CodeOf(family.BadSignature))
	}
	return api3.Refuse(c, v, api3.CodeOf(v.Fault))
}

func admit(c *family.Call) family.Verdict {
	if len(c.Claim.Malformed) > 0 {
		return family.Verdict{Fault: family.BadAuthorization}
	}
	if _, inTime := c.Timestamp(); !inTime {
		return family.Verdict{Fault: family.OutOfDate}
	}
	return family.Verdict{}
}

func confirm(c *family.Call) family.Verdict {
	r := c.Request
	// Clients in wide use label their form as JSON, so the service probably reads it.
	isForm := len(r.Body) == 0 || r.Headers.MediaType() == "application/x-www-form-urlencoded" || r.Headers.MediaType() == "application/json"
	switch {
	case r.Method != "GET" && (r.Method != "POST" || !isForm):
		return family.Verdict{Fault: family.BadSignature}
	case c.Claim.Action == "" || c.Claim.Nonce == "":
		return api3.Missing()
	}
	return family.Verdict{Doubtful: r.Headers.MediaType() == "application/json" || strings.HasSuffix(c.Claim.Signature, "\n") ||
		strings.Count("&"+signing.Form(r), "&Signature=") > 1}
}

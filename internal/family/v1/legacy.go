package v1

import (
	"cmp"
	"net/http"
	"strconv"

	"github.com/tcsig/tcsig/internal/family"
	"github.com/tcsig/tcsig/internal/family/api3"
	"github.com/tcsig/tcsig/model"
)

// Legacy returns the scheme legacy.
func Legacy() family.Family {
	return family.Family{Diagnose: diagnose, Read: readLegacy, Explain: explainLegacy, Service: legacyService{}}
}

func readLegacy(r model.Response) family.Reply {
	e := api3.Decode(r.Body)
	switch reply := e.Read(r); {
	case reply.Familiar || e.Code == "":
		return reply
	case e.Code == "0":
		return e.Reply(nil)
	}
	return e.Reply(&api3.Failure{Code: e.Code, Message: cmp.Or(e.Message, e.CodeDesc)})
}

func explainLegacy(code, _ string) (e family.Explanation, known bool) {
	switch code {
	case "4100":
		e.Meaning, e.Advice = family.Mismatch, family.AdviceMismatch
	case "4101":
		e.Advice = "this sub-user may not call this action: ask the account's owner to allow it"
	case "4102":
		e.Advice = "this sub-user may not use a resource named in the message: ask the account's owner to allow it"
	case "4103":
		e.Advice = "only the main account's key may call this action"
	case "4104":
		e.Meaning, e.Advice = family.Unauthenticated, family.AdviceNoKey
	case "4110":
		e.Advice = family.AdvicePolicy
	case "4500":
		e.Meaning, e.Advice = family.Replayed, "the Nonce was used before, or the clock is over two hours off: use a new Nonce and check the clock"
	}
	return e, e.Advice != ""
}

type legacyService struct{}

type legacyStatus struct {
	Code     int    `json:"code"`
	Message  string `json:"message"`
	CodeDesc string `json:"codeDesc"`
}

func (legacyService) Admit(c *family.Call) family.Verdict { return admit(c) }

func (legacyService) Confirm(c *family.Call) family.Verdict {
	v := confirm(c)
	// Only a rightly signed request uses up its Nonce.
	if v.Fault == family.None && !c.Gateway.IsNewNonce(c.Claim.SecretID, c.Claim.Nonce) {
		v.Fault = family.UsedNonce
	}
	return v
}

func (legacyService) Accept(c *family.Call) family.Answer {
	e := api3.NewEcho(c)
	if e.WantsStream() {
		return e.Stream()
	}
	e.RequestID = ""
	return api3.JSON(http.StatusOK, "", struct {
		legacyStatus
		api3.Echo
	}{legacyStatus{CodeDesc: "Success"}, e})
}

func (legacyService) Refuse(c *family.Call, v family.Verdict) family.Answer {
	status := legacyStatus{Message: api3.Message(c, v), CodeDesc: api3.CodeOf(v.Fault)}
	switch v.Fault {
	case family.BadID, family.UnknownID:
		status.Code = 4104
	case family.OutOfDate, family.UsedNonce:
		status.Code = 4500
	case family.MissingParameter:
		status.Code = 4000
	default:
		status.Code = 4100
	}
	return api3.JSON(http.StatusOK, strconv.Itoa(status.Code), status)
}

package reply

import "strings"

const (
	adviceSignature = "the service computed another signature: check that the SecretKey belongs to this SecretId; `tcsig verify` names a client's mistake"
	adviceNoKey     = "the SecretId is unknown there: the key may be deleted or disabled, belong to the other site (AKID or IKID), or be temporary and lack its token"
	advicePolicy    = "the signature is good but the key lacks permission: ask the account's owner for a CAM policy that allows this action and resource"
)

var advice = map[string]string{
	"AuthFailure.SignatureExpire":      "the timestamp is over five minutes from the server's clock: set this machine's clock, and check any pinned timestamp or clock offset",
	"AuthFailure.SignatureFailure":     adviceSignature,
	"AuthFailure.SecretIdNotFound":     adviceNoKey,
	"AuthFailure.TokenFailure":         "the token has expired or belongs to other keys: get new temporary keys, and send no token with permanent ones",
	"AuthFailure.InvalidSecretId":      "that is not an API key's id: a SecretId starts with AKID (IKID on the international site), and is not the APPID or the SecretKey",
	"AuthFailure.InvalidAuthorization": "the Authorization header is malformed or did not arrive: check for a proxy that drops or rewrites it",

	"AuthFailure.UnauthorizedOperation": advicePolicy,
	"UnauthorizedOperation":             advicePolicy,

	"FailedOperation.SignatureIncorrectOrUnapproved": "this is about the SMS sender name (SignName), not the request's signature: use a name approved in the SMS console",

	"RequestLimitExceeded":     "too many calls a second: slow down, or add --retry 3",
	"RequestSizeLimitExceeded": "the limits are 32 KB for a GET, 1 MB for a v1 POST and 10 MB for a tc3 POST",

	"MISSING_CREDENTIALS": "no Authorization reached CloudBase: check for a proxy that drops it",
	"INVALID_CREDENTIALS": "CloudBase refused the signature or token: check the key pair, the clock and the environment id; data models and user authentication take a bearer token",

	"4100": adviceSignature,
	"4101": "this sub-user may not call this action: ask the account's owner to allow it",
	"4102": "this sub-user may not use a resource named in the message: ask the account's owner to allow it",
	"4103": "only the main account's key may call this action",
	"4104": adviceNoKey,
	"4110": advicePolicy,
	"4500": "the Nonce was used before, or the clock is over two hours off: use a new Nonce and check the clock",
}

// Advice returns a line on what to do about the outcome, or "".
func (o Outcome) Advice() string {
	switch {
	case o.Verdict == Intercepted:
		return "a proxy or firewall answered, so the call may or may not have been carried out: check HTTPS_PROXY and the endpoint"
	case strings.HasPrefix(o.Code, "HTTP 3"):
		return "a signature holds for one host, so tcsig follows no redirect; the call was probably not carried out: check the endpoint"
	case strings.HasPrefix(o.Code, "HTTP 5"):
		return "a server on the way failed, and the call may have been carried out: check before you send it again"
	}
	family, _, _ := strings.Cut(o.Code, ".")
	if line, ok := advice[o.Code]; ok {
		return line
	}
	return advice[family]
}

package api3

import (
	"strings"

	"github.com/tcsig/tcsig/internal/family"
)

// Explain says what a code of API 3.0 means.
func Explain(code, _ string) (family.Explanation, bool) {
	means := func(meaning family.Meaning, advice string) (family.Explanation, bool) {
		return family.Explanation{Meaning: meaning, Advice: advice}, true
	}
	switch group, _, _ := strings.Cut(code, "."); {
	case code == "AuthFailure.SignatureExpire":
		return means(family.Expired, "the timestamp is over five minutes from the server's clock: set this machine's clock, and check any pinned timestamp or clock offset")
	case code == "AuthFailure.SignatureFailure":
		return means(family.Mismatch, family.AdviceMismatch)
	case code == "AuthFailure.SecretIdNotFound":
		return means(family.Unauthenticated, family.AdviceNoKey)
	case code == "AuthFailure.TokenFailure":
		return means(family.Unauthenticated, family.AdviceToken)
	case code == "AuthFailure.InvalidSecretId":
		return means(family.Unauthenticated, "that is not an API key's id: a SecretId starts with AKID (IKID on the international site), and is not the APPID or the SecretKey")
	case code == "AuthFailure.InvalidAuthorization":
		return means(family.Unauthenticated, "the Authorization header is malformed or did not arrive: check for a proxy that drops or rewrites it")
	case code == "AuthFailure.UnauthorizedOperation", group == "UnauthorizedOperation":
		return means(family.Other, family.AdvicePolicy)
	case group == "AuthFailure":
		return means(family.Unauthenticated, "")
	case code == "FailedOperation.SignatureIncorrectOrUnapproved":
		return means(family.Other, "this is about the SMS sender name (SignName), not the request's signature: use a name approved in the SMS console")
	case group == "RequestLimitExceeded":
		return means(family.RateLimit, "too many calls a second: slow down, or add --retry 3")
	case group == "RequestSizeLimitExceeded":
		return means(family.Other, "the limits are 32 KB for a GET, 1 MB for a v1 POST and 10 MB for a tc3 POST")
	}
	return family.Explanation{}, false
}

// CodeOf returns the code with which API 3.0 refuses a fault.
func CodeOf(f family.Fault) string {
	switch f {
	case family.BadAuthorization:
		return "AuthFailure.InvalidAuthorization"
	case family.BadID:
		return "AuthFailure.InvalidSecretId"
	case family.UnknownID:
		return "AuthFailure.SecretIdNotFound"
	case family.BadToken, family.ExpiredToken:
		return "AuthFailure.TokenFailure"
	case family.OutOfDate:
		return "AuthFailure.SignatureExpire"
	case family.Oversize:
		return "RequestSizeLimitExceeded"
	case family.MissingParameter:
		return "MissingParameter"
	default:
		return "AuthFailure.SignatureFailure"
	}
}

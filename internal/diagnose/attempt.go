package diagnose

import (
	"crypto/hmac"
	"hash"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// attempt is one way in which the client may have signed: the inputs of the
// real signer, and hooks between its steps. A nil hook changes nothing.
type attempt struct {
	isV1 bool
	tc3  signing.TC3Input
	v1   signing.V1Input

	key, keyDate, keyService string
	// mac replaces each HMAC: those of the key chain are steps 0 to 2.
	mac macFunc

	payloadDigest, canonicalDigest func(hexDigits string) string
	hashCanonical                  func(canonical string) string
	editCanonical, editToSign      func(string) string
	order                          func([]model.Param) []model.Param
}

type macFunc func(step int, key, message []byte) []byte

const finalStep = 3

func (s *subject) faultless() attempt {
	a := attempt{isV1: s.v1 != nil, key: s.profile.Keys.SecretKey}
	if a.isV1 {
		a.v1 = *s.v1
	} else {
		a.tc3, a.keyDate, a.keyService = *s.tc3, s.tc3.Date, s.tc3.Service
	}
	return a
}

func through[T any](hook func(T) T, value T) T {
	if hook == nil {
		return value
	}
	return hook(value)
}

// chain makes *hook do what it did, and then next.
func chain(hook *func(string) string, next func(string) string) {
	first := *hook
	*hook = func(s string) string { return next(through(first, s)) }
}

func (a *attempt) canonical() string {
	in := a.tc3
	in.PayloadHash = through(a.payloadDigest, in.PayloadHash)
	return through(a.editCanonical, in.CanonicalRequest())
}

func (a *attempt) stringToSign() string {
	if a.isV1 {
		in := a.v1
		in.Params = through(a.order, in.Params)
		return through(a.editToSign, in.StringToSign())
	}
	hashed := a.canonical()
	if a.hashCanonical != nil {
		hashed = a.hashCanonical(hashed)
	} else {
		hashed = signing.HashHex([]byte(hashed))
	}
	return through(a.editToSign, a.tc3.StringToSign(through(a.canonicalDigest, hashed)))
}

// signer returns the attempt's last step with its key in place, ready to be
// used on many texts. Its result is good until its next call.
func (a *attempt) signer(newHash func() hash.Hash) func(toSign []byte) []byte {
	key, mac := []byte(a.key), a.mac
	if !a.isV1 {
		step, scope := -1, signing.TC3Input{Date: a.keyDate, Service: a.keyService}
		key = scope.KeyChain(a.key, func(key, message []byte) []byte {
			if step++; mac != nil {
				return mac(step, key, message)
			}
			return hmacOf(newHash, key, message)
		})[2]
	}
	if mac != nil {
		return func(toSign []byte) []byte { return mac(finalStep, key, toSign) }
	}
	keyed, sum := hmac.New(newHash, key), []byte(nil)
	return func(toSign []byte) []byte {
		keyed.Reset()
		keyed.Write(toSign)
		sum = keyed.Sum(sum[:0])
		return sum
	}
}

func hmacOf(newHash func() hash.Hash, key, message []byte) []byte {
	mac := hmac.New(newHash, key)
	mac.Write(message)
	return mac.Sum(nil)
}

package redact

import (
	"slices"
	"strings"
)

// The endings of secret names, in lower case and without separators.
var (
	passwordEndings = []string{"password", "passwords", "passwd", "pwd", "passphrase"}
	secretEndings   = []string{
		"secretkey", "privatekey", "privatekeypem", "secretstring", "secretbinary", "secret", "token", "apikey", "appkey",
		"accesskey", "sessionkey", "authkey", "sharedkey", "plaintext", "kubeconfig", "samlassertion", "cookie", "authorization",
	}
	// These tokens make a call idempotent or mark a page. They open nothing.
	harmlessEndings = []string{
		"clienttoken", "nexttoken", "pagetoken", "paginationtoken", "continuationtoken", "continuetoken", "scrolltoken", "idempotencytoken",
	}
)

// isSecret reports whether a field, flat parameter or header of this name holds a secret.
func isSecret(name string) bool {
	name = normalise(name)
	return endsWith(name, passwordEndings) || endsWith(name, secretEndings) && !endsWith(name, harmlessEndings)
}

// isPassword tells the names whose numbers are secret too; a number under
// "InputToken" is only a count.
func isPassword(name string) bool { return endsWith(normalise(name), passwordEndings) }

func normalise(name string) string {
	name = strings.TrimRight(name, ".0123456789")
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' || r == '.' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

func endsWith(name string, endings []string) bool {
	return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

package spec

import (
	"strings"
	"testing"

	"gvcsr/results"
)

const twoVariants = `
train: a
test: b
methods: {omp-l: {}, omp-e: {}}
panels: [{label: small, gamma: 1}, {label: large, gamma: 2}]
variants: [{label: plain}, {label: pooled, psnr: pooled}]
`

func TestClaimsUnderVariants(t *testing.T) {
	s := mustResolve(t, twoVariants+`metrics: [ms-ssim]
claims:
  - {text: one, method: omp-e, panels: large, psnr: worst}
  - {text: two, method: omp-e, metric: ms-ssim}`, Variant{})
	if len(s.Claims) != 4 {
		t.Fatalf("got %d claims", len(s.Claims))
	}
	c := s.Claims[1]
	if p := c.Among[1]; c.Number != 1 || c.Variant != "pooled" || *c.Pooling != results.WorstPSNR ||
		len(c.Among) != 2 || p.Label != "pooled, large" || p.Base != "large" || p.Pooling != results.PooledPSNR {
		t.Errorf("got %+v", c)
	}
	if c := s.Claims[2]; c.Number != 2 || c.Variant != "plain" || c.Metric.Label != "MS-SSIM" || c.Pooling != nil {
		t.Errorf("got %+v", c)
	}
}

func TestClaimsRefused(t *testing.T) {
	for keys, want := range map[string]string{
		"metric: ssim":              "needs `metrics: [ssim]`",
		"metric: ssim, psnr: worst": "cannot have psnr",
		"panels: 'plain, small'":    "no panel is named",
		"from: 1":                   "no use for from",
	} {
		_, err := resolve(t, twoVariants+"claims: [{text: t, method: omp-e, "+keys+"}]", Variant{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}

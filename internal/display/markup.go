package display

import "strings"

var markdown = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "$", `\$`, "~", `\~`, "#", `\#`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "\n", " ", "\r", " ",
)

// Markdown returns text that reads as given in a paragraph or a table cell.
func Markdown(text string) string { return markdown.Replace(text) }

var latex = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "%", `\%`, "&", `\&`, "#", `\#`, "_", `\_`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	`"`, `\texttt{\char34}`, "`", `\textasciigrave{}`, "--", "-{}-", "\n", " ", "\r", " ",
	// After \\, these would be read as its argument.
	"[", "{[}", "]", "{]}", "*", "{*}",
	// pdfLaTeX has accented letters, but not these.
	"α", `$\alpha$`, "β", `$\beta$`, "γ", `$\gamma$`, "δ", `$\delta$`, "ε", `$\varepsilon$`, "θ", `$\theta$`,
	"λ", `$\lambda$`, "μ", `$\mu$`, "ρ", `$\rho$`, "σ", `$\sigma$`, "τ", `$\tau$`, "Δ", `$\Delta$`,
	"−", "$-$", "×", `$\times$`, "≤", `$\le$`, "≥", `$\ge$`, "≈", `$\approx$`, "∞", `$\infty$`, "→", `$\to$`,
	"‖", `$\|$`, "ℓ", `$\ell$`, "†", `\dag{}`, "₀", "$_0$", "₁", "$_1$", "₂", "$_2$", "²", "$^2$", "ᵀ", `$^\top$`,
	"‡", `\ddag{}`, "§", `\S{}`, "–", "--", "±", `$\pm$`,
)

// LaTeX returns text that typesets as given.
func LaTeX(text string) string { return latex.Replace(text) }

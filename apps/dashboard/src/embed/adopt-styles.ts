/** All the CSS of the library build, Monaco's included. `vite.config.ts` puts it here. */
declare const __COFFER_STYLES__: string

/** Styles a shadow root, and gives a function that takes back the few rules that the page itself needs. */
export function adoptStyles(shadow: ShadowRoot): () => void {
  const styles = new CSSStyleSheet()
  styles.replaceSync(__COFFER_STYLES__)
  shadow.adoptedStyleSheets = [styles]

  // Browsers ignore @font-face inside a shadow root, and Monaco puts its screen-reader messages in the page's body.
  const outside = new CSSStyleSheet()
  for (const { cssText } of styles.cssRules)
    if (/^(@font-face|\.monaco-aria-container)/.test(cssText)) outside.insertRule(cssText)
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, outside]
  return () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== outside)
  }
}

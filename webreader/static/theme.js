// Not a module, so that it runs before the first paint and a dark page never flashes white.
{
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    let theme = "auto";
    try {
      theme = JSON.parse(localStorage.getItem("transread") ?? "{}").theme ?? theme;
    } catch {
      // Storage is switched off, or holds something else.
    }
    const automatic = prefersDark.matches ? "dark" : "light";
    document.documentElement.dataset.theme = theme === "auto" ? automatic : theme;
  };
  apply();
  prefersDark.addEventListener("change", apply);
}

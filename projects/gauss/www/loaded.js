window.addEventListener("load", () => {
  const hasStyle = getComputedStyle(document.body).textAlign === "center";
  const hasPicture = document.getElementById("curve").naturalWidth > 0;
  if (hasStyle && hasPicture) {
    document.getElementById("loaded").textContent = "The style sheet, the script and the picture have loaded.";
  }
});

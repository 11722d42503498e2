// A browser runs no module for a page that was opened from a disk. This plain script says what to do instead.
if (location.protocol === "file:") {
  const link = Object.assign(document.createElement("a"), {
    href: `twoforest.html${location.hash}`,
    textContent: "Open twoforest.html",
  });
  const notice = Object.assign(document.createElement("p"), {
    id: "from-disk",
    className: "message",
    role: "alert",
  });
  notice.append(
    "This copy of the page needs a web server, so nothing on it will move. ",
    link,
    ", which lies in the same folder and works straight from a disk.",
  );
  document.getElementById("view")?.prepend(notice);
}

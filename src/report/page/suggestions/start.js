// Starts the parts of the page of suggestions.

startPicture(straysAndHoles());
startAfterwards($("#roles"));
if (suggestions.length > 0) {
  startTicks();
  startGroups($("#people"), users);
  startGroups($("#permissions"), permissions);
  startSaving();
}

// The lists of communities on one kept window.
MATCH (window:Window {cotiles: true, index: $window})
RETURN [
  window.communityIds, coalesce(window.communityPlainNames, window.communityNames),
  window.communitySizes, window.communityCoreSizes
] AS values

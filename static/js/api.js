// Starts Swagger UI. Its validator badge would send the schema's address to another host.
"use strict";
(() => {
  const domNode = document.getElementById("reference");
  SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null, deepLinking: true });
})();

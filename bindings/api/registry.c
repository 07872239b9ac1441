int registry_placeholder;

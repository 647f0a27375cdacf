import '../logging.js';
import { getLogger } from 'stowlog';
import { createApp } from 'vue';
import { App } from './app.js';

const app = createApp(App);
app.config.errorHandler = (error, component, info) => {
  getLogger('vue').errorException(error, {
    component: component?.$options.name ?? component?.$options.__name,
    info,
  });
  console.error(error); // Vue no longer prints it
};
app.mount('#app');

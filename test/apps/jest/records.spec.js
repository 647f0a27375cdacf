const { configure } = require('stowlog');
const { recordingAppender } = require('stowlog/testing');
const { addToCart } = require('./cart.js');

test('adding is logged', () => {
  const recorder = recordingAppender();
  configure({ appenders: [recorder] });
  addToCart('A1');
  expect(recorder.records).toMatchObject([{ message: 'Added', fields: { sku: 'A1' } }]);
});

const { getLogger } = require('stowlog');

exports.addToCart = (sku) => getLogger('shop.Cart').info('Added', { sku });

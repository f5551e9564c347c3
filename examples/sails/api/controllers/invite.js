module.exports = {
  inputs: {
    from: { type: 'number', required: true },
  },

  async fn({ from }) {
    const user = await User.findOne({ id: from });
    if (!user) throw new ErrorHandler('notFound', 'no_such_user');
    return { invitedBy: user.email };
  },
};
